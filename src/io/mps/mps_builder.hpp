// What the records of an MPS file mean. Names and numbers are views into the Source, so that each
// also tells where a fault is.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/mps/mps_rules.hpp"
#include "io/name_table.hpp"
#include "io/text/source.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

// Call order: rows; start_columns(); columns with their entries; end_columns(); the rest; finish().
class MpsBuilder {
 public:
  MpsBuilder(const Source& source, bool relax, Warnings& warnings);

  void start_line(Line line) { line_ = line; }

  // `type` is N, E, L or G.
  void add_row(char type, std::string_view name);

  // The objective is the N row of this name, or the first N row if the name is empty.
  void start_columns(const mps::Word& objective);
  // A marker's record, which says whether the columns after it are integer.
  void mark(bool integer) { in_integers_ = integer; }
  // Starts a column, unless it is the current one.
  void select_column(std::string_view name);
  void add_entry(std::string_view row, std::string_view number);
  void end_columns();

  void set_side(bool is_range, std::string_view row, std::string_view number);
  void set_bound(mps::BoundType type, std::string_view column, std::string_view number);

  void add_product(std::string_view one, std::string_view other, double value, PairRule rule);

  void prefetch_row(std::string_view name) const { rows_.prefetch(name); }
  bool has_row(std::string_view name) const { return rows_.find(name) != NameTable::kMissing; }
  bool has_column(std::string_view name) const {
    return columns_.find(name) != NameTable::kMissing;
  }

  Model finish();

 private:
  static constexpr Index kObjective = -1, kDropped = -2;
  struct Row {
    Index index;  // in the model, or one of the two values above
    Index last_column = -1;
  };

  bool has_columns() const { return !model_.column_names.empty(); }
  Index find_row(std::string_view name) const;
  Index find_or_add_column(std::string_view name);
  void join_split_columns(const std::vector<std::pair<Index, Index>>& repeats);
  void finish_rows();
  void finish_bounds();

  const Source& source_;
  bool relax_, in_integers_ = false;
  Warnings& warnings_;
  Model model_;

  // By declared row, N rows included. A side or range that was not given is NaN.
  std::vector<std::string> row_names_;
  std::vector<const char*> row_places_;
  std::vector<char> row_types_;
  std::vector<Row> row_states_;
  std::vector<double> rhs_, range_;
  NameTable rows_{row_names_};

  std::vector<const char*> column_places_;  // where each was last named
  std::vector<std::uint8_t> column_flags_;
  NameTable columns_{model_.column_names};
  Index last_bounded_ = 0;

  std::vector<QuadraticTerm> quadratic_terms_;
  Line line_ = 0;
};

}  // namespace ritzlp
