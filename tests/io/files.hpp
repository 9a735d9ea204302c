// What the tests of the file formats share.
#pragma once

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "io/readers.hpp"
#include "support/catch.hpp"

namespace ritzlp::test {

using Values = std::vector<double>;
using Names = std::vector<std::string>;

class ScratchFolder {
 public:
  ScratchFolder() {
    std::string pattern = std::filesystem::temp_directory_path() / "ritzlp-io-XXXXXX";
    REQUIRE(mkdtemp(pattern.data()) != nullptr);
    path_ = pattern;
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string operator/(const std::string& name) const { return path_ / name; }
  auto file_count() const { return std::distance(std::filesystem::directory_iterator(path_), {}); }

 private:
  std::filesystem::path path_;
};

inline std::string contents(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

inline std::string case_path(const std::string& name) {
  return RITZLP_SOURCE_DIR "/tests/cases/" + name;
}
inline std::string data_path(const std::string& name) {
  return RITZLP_SOURCE_DIR "/tests/io/data/" + name;
}

// Every `from` in `text` becomes `to`. There must be one.
inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  std::size_t at = text.find(from);
  REQUIRE(at != std::string::npos);
  for (; at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

struct Reading {
  Model model;
  std::string warnings;
};

// Reads `text` as the file "m", whose name says nothing about its format.
inline Reading parse(const std::string& text, bool relax = false) {
  Reading reading;
  const auto warn = [&](const std::string& message) { reading.warnings += message + '\n'; };
  reading.model = parse_model(Bytes(text), "m", {relax, warn});
  validate(reading.model);
  return reading;
}

template <class Error = InputError, class Action>
std::string message_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(no error)";
}

inline void check_contains(const std::string& text, const std::string& part) {
  CAPTURE(text, part);
  CHECK(text.find(part) != std::string::npos);
}

inline void check_refused(const std::string& text, const std::string& cause, bool relax = false) {
  CAPTURE(text);
  check_contains(message_of([&] { parse(text, relax); }), cause);
}

// The matrix row by row, zeros included.
inline Values dense(const Model& model) {
  const SparseMatrix& a = model.matrix;
  Values values(static_cast<std::size_t>(a.rows) * a.columns());
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      values[a.index[p] * a.columns() + j] = a.value[p];
    }
  }
  return values;
}

inline Values dense_hessian(const Model& model) {
  Model holder;
  holder.matrix = model.hessian;
  holder.matrix.rows = model.columns();
  return dense(holder);
}

// Everything but the names.
inline void check_same_numbers(const Model& a, const Model& b) {
  CHECK(a.sense == b.sense);
  CHECK(a.offset == b.offset);
  CHECK(a.cost == b.cost);
  CHECK(a.column_lower == b.column_lower);
  CHECK(a.column_upper == b.column_upper);
  CHECK(a.row_lower == b.row_lower);
  CHECK(a.row_upper == b.row_upper);
  CHECK(dense(a) == dense(b));
  CHECK(dense_hessian(a) == dense_hessian(b));
}

inline void check_same(const Model& a, const Model& b) {
  check_same_numbers(a, b);
  CHECK(a.row_names == b.row_names);
  CHECK(a.column_names == b.column_names);
}

// The rows of a table with a header line and tabs between its cells.
inline std::vector<Names> read_table(const std::string& path) {
  std::ifstream file(path);
  std::vector<Names> rows;
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, '\t');) rows.back().push_back(cell);
  }
  return rows;
}

}  // namespace ritzlp::test
