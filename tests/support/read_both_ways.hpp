// Compares the parallel readers with the serial ones, for the tests and the fuzzer.
#pragma once

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <memory>
#include <string>
#include <string_view>

#include "comm/route.hpp"
#include "io/readers.hpp"
#include "model/hessian.hpp"
#include "parallel_io/lp/lp_in_pieces.hpp"
#include "parallel_io/mps/mps_in_pieces.hpp"

namespace ritzlp::testing {

// Rows and columns from these on, in words that keep every digit.
inline std::string describe(const Model& model, Offset row, Offset rows, Offset column,
                            Offset columns) {
  std::string text =
      fmt::format("{} {} {}\n", model.name, static_cast<int>(model.sense), model.offset);
  for (Offset i = row; i < row + rows; ++i) {
    text += fmt::format("row {} {} {}\n", model.row_names.at(i), model.row_lower.at(i),
                        model.row_upper.at(i));
  }
  for (Offset j = column; j < column + columns; ++j) {
    text += fmt::format("column {} {} {} {}", model.column_names.at(j), model.cost.at(j),
                        model.column_lower.at(j), model.column_upper.at(j));
    for (Offset p = model.matrix.start[j]; p < model.matrix.start[j + 1]; ++p) {
      text += fmt::format(" {}:{}", model.matrix.index.at(p), model.matrix.value.at(p));
    }
    for_each_quadratic(model, static_cast<Index>(j),
                       [&](Index k, double entry) { text += fmt::format(" q{}:{}", k, entry); });
    text += '\n';
  }
  return text;
}

// A file in memory, or a pipe, that holds `text`. For a pipe that must be short.
class TextInput {
 public:
  TextInput(std::string_view text, bool as_pipe) {
    std::array<int, 2> ends{};
    if (!as_pipe) ends[0] = ends[1] = memfd_create("model", 0);
    if ((as_pipe && pipe(ends.data()) != 0) ||
        write(ends[1], text.data(), text.size()) != std::ssize(text)) {
      throw RuntimeError("cannot make the input");
    }
    if (as_pipe) close(ends[1]);
    descriptor_ = ends[0];
  }
  TextInput(const TextInput&) = delete;
  TextInput& operator=(const TextInput&) = delete;
  ~TextInput() { close(descriptor_); }
  std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

// This rank's share of the model and the warnings, or the error.
struct BothWays {
  std::string serial, parallel;
  bool refused = false;
  Offset columns_on_root = 0;
};

struct Readers {
  decltype(&read_mps) serial;
  decltype(&read_mps_in_pieces) parallel;
};
inline constexpr Readers kMpsReaders{read_mps, read_mps_in_pieces};
inline constexpr Readers kLpReaders{read_lp, read_lp_in_pieces};

// Collective. All ranks pass the same text, which may be compressed.
inline BothWays read_both_ways(Team& team, std::string_view text, std::size_t piece_bytes,
                               bool relax, bool as_pipe, Readers readers = kMpsReaders) {
  const TextInput input(text, as_pipe);
  std::string path = input.path();
  team.broadcast(path);
  BothWays result;
  ModelPart part;
  try {
    std::unique_ptr<InputStream> stream;
    team.on_root([&] { stream = std::make_unique<InputStream>(path); });
    TextPieces pieces(team, std::move(stream), piece_bytes);
    const auto warn = [&](const std::string& message) { result.parallel += message + '\n'; };
    part = readers.parallel(team, pieces, {relax, warn});
    result.parallel += describe(part, 0, part.rows(), 0, part.columns());
  } catch (const InputError& error) {
    result.parallel = error.what();
  }
  const Ranges rows(team, part.rows()), columns(team, part.columns());
  result.columns_on_root = columns.size(0);
  try {
    const Source source(Bytes(text), path);
    Warnings warnings;
    const Model model = readers.serial(source, relax, warnings);
    for (const std::string& message : warnings.messages(source)) {
      if (team.is_root()) result.serial += message + '\n';
    }
    const int me = team.rank();
    result.serial +=
        model.rows() == rows.total() && model.columns() == columns.total()
            ? describe(model, rows.begin(me), rows.size(me), columns.begin(me), columns.size(me))
            : "a model of another size";
  } catch (const InputError& error) {
    result.serial = error.what();
    result.refused = true;
  }
  return result;
}

}  // namespace ritzlp::testing
