// The readers of the two model formats, and what they share.
#pragma once

#include <limits>
#include <string>
#include <string_view>

#include "io/bytes.hpp"
#include "io/source.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {

// read_model() for contents that are in memory. `path` is for messages, and hints at the format.
Model parse_model(Bytes bytes, const std::string& path, const ReadOptions& options);

// Both throw SyntaxError.
Model read_mps(const Source& source, bool relax, Warnings& warnings);
Model read_lp(const Source& source, bool relax, Warnings& warnings);

// Whether the text opens with the objective section of an LP file.
bool opens_like_lp(const Source& source);

// Throws unless a list of `count` rows or columns can take `name` as well.
inline void require_index_fits(const Source& source, std::size_t count, std::string_view name) {
  if (count + 1 < static_cast<std::size_t>(std::numeric_limits<Index>::max())) return;
  source.fail(name.data(), "more than 2,147,483,646 rows or columns");
}

[[noreturn]] inline void refuse_integer(const Source& source, std::string_view column) {
  source.fail(column.data(),
              "column " + quote(column) + " is integer; give --relax to solve the LP relaxation");
}

// `what` is the subject of the sentence.
[[noreturn]] inline void refuse_not_lp(const Source& source, const char* at,
                                       const std::string& what) {
  source.fail(at, what + " is not part of a linear program, and ritzlp solves only those");
}

}  // namespace ritzlp
