// Collects a model row by row, as an LP file gives it. Names are views into the Source, so that
// each also tells where a fault is.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "io/name_table.hpp"
#include "io/source.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

class LpBuilder {
 public:
  LpBuilder(const Source& source, Warnings& warnings) : source_(source), warnings_(warnings) {}

  bool has_column(std::string_view name) const {
    return columns_.find(name) != NameTable::kMissing;
  }

  // Adds to the open expression, which one of the next two calls closes. Repeated terms add up.
  void add_term(std::string_view column, double coefficient);
  void end_objective(Sense sense, double offset);
  // `name` is empty, but still in its place, for a row without one.
  void end_row(std::string_view name, double lower, double upper);

  void set_lower(std::string_view column, double value);
  void set_upper(std::string_view column, double value);
  void declare_integer(std::string_view column, bool binary);

  Model finish();

 private:
  enum Flag : std::uint8_t { kBinary = 1, kLowerGiven = 2, kUpperGiven = 4 };
  struct Column {
    const char* upper_place = nullptr;
    Index term = 0;  // its position in the last expression that had it
    std::uint8_t flags = 0;
  };
  struct Term {
    Index column;
    double coefficient;
  };

  Index find_or_add(std::string_view name);
  void set_side(Flag side, std::string_view column, double value);
  void name_rows();

  const Source& source_;
  Warnings& warnings_;
  Model model_;
  SparseMatrix by_rows_;
  std::vector<Term> terms_;
  std::vector<const char*> row_places_;
  std::vector<Column> column_states_;
  NameTable columns_{model_.column_names};
};

}  // namespace ritzlp
