// The readers of the two model formats, and what they share.
#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <string_view>

#include "io/text/bytes.hpp"
#include "io/text/source.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {

// read_model() for contents that are in memory. `path` is for messages, and hints at the format.
Model parse_model(Bytes bytes, const std::string& path, const ReadOptions& options);

// The same for contents that are already unpacked.
Model parse_unpacked_model(Bytes bytes, const std::string& path, const ReadOptions& options);

// read_solution() likewise.
Solution parse_solution(Bytes bytes, const std::string& path, const Model& model);

// Both throw InputError.
Model read_mps(const Source& source, bool relax, Warnings& warnings);
Model read_lp(const Source& source, bool relax, Warnings& warnings);

// Whether the text opens with a comment or a first section of that format.
bool opens_like_mps(const Source& source);
bool opens_like_lp(const Source& source);

inline constexpr std::string_view kTooManyNames = "more than 2,147,483,646 rows or columns";

inline bool index_fits(Offset count) { return count < std::numeric_limits<Index>::max(); }

// Throws unless a list of `count` rows or columns can take `name` as well.
inline void require_index_fits(const Source& source, std::size_t count, std::string_view name) {
  if (index_fits(static_cast<Offset>(count) + 1)) return;
  source.fail(name.data(), kTooManyNames);
}

enum class BoundChange { kPlain, kGivenTwice, kUnreachable };

// What it means to set a column's lower or upper `bound`, which the file may have given before.
inline BoundChange judge_bound(bool is_lower, bool was_given, double bound, double value) {
  if (value == (is_lower ? kInfinity : -kInfinity)) return BoundChange::kUnreachable;
  return was_given && std::isfinite(bound) && bound != value ? BoundChange::kGivenTwice
                                                             : BoundChange::kPlain;
}

inline constexpr std::string_view kBoundGivenTwice = "has a bound given twice; the last one holds";

inline std::string unreachable_bound(std::string_view column) {
  return "column " + quote(column) + " has an infinite bound that nothing can reach";
}

// Sets the bound, with the error or the warning that judge_bound() calls for.
inline void replace_bound(const Source& source, Warnings& warnings, std::string_view column,
                          bool is_lower, bool was_given, double& bound, double value) {
  const BoundChange change = judge_bound(is_lower, was_given, bound, value);
  if (change == BoundChange::kUnreachable) source.fail(column.data(), unreachable_bound(column));
  if (change == BoundChange::kGivenTwice) warnings.add(column.data(), column, kBoundGivenTwice);
  bound = value;
}

inline std::string integer_column(std::string_view column) {
  return "column " + quote(column) + " is integer; give --relax to solve the LP relaxation";
}

[[noreturn]] inline void refuse_integer(const Source& source, std::string_view column) {
  source.fail(column.data(), integer_column(column));
}

// `what` is the subject of the sentence.
inline std::string not_part_of_lp(const std::string& what) {
  return what +
         " is not part of a linear program, and ritzlp solves only those, with or without a convex "
         "quadratic objective";
}

[[noreturn]] inline void refuse_not_lp(const Source& source, const char* at,
                                       const std::string& what) {
  source.fail(at, not_part_of_lp(what));
}

}  // namespace ritzlp
