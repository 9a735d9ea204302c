// What the parser finds in one piece of an LP text, before any name is looked up.
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "io/lp/lp_parser.hpp"
#include "io/lp/lp_rules.hpp"
#include "io/quadratic_terms.hpp"
#include "parallel_io/findings.hpp"
#include "parallel_io/key_table.hpp"

namespace ritzlp::lp {

struct Term {
  Index column, row;  // the row before the first is the objective
  double value;
};

struct Sides {
  double lower, upper;
};

// A bound, or the mark of a binary column.
struct Setting {
  Moment moment;
  Line line;
  double value;
  Index column;
  ColumnFlag flag;
};

// Thrown for kUnreachableRow, since the row's line may lie in an earlier piece.
struct UnreachableRow {};

// Columns count within the piece, in the order in which it first names them. Rows count from the
// first that it opens.
class Records final : public Sink {
 public:
  // The source must outlive this object. A character's moment is `origin` plus its position.
  Records(const Source& source, Moment origin)
      : source_(source), origin_(origin), counted_(source.begin()), line_(source.first_line()) {}

  void prefetch(std::string_view column) const { numbers_.prefetch(name_key(column)); }

  void add_term(std::string_view column, double coefficient) override {
    terms.push_back({number(column), static_cast<Index>(row_names.size()) - 1, coefficient});
  }
  void add_product(std::string_view one, std::string_view other, double coefficient) override {
    add_quadratic_term({number(one), number(other), coefficient, 0, PairRule::kAdded},
                       quadratic_terms);
  }
  void end_objective() override {}
  void open_row(std::string_view name) override { row_names.push_back(name); }
  void end_row(double lower, double upper) override {
    if (is_unreachable(lower, upper)) throw UnreachableRow{};
    sides.push_back({lower, upper});
  }
  void set_bound(std::string_view column, bool is_lower, double value) override {
    set(column, is_lower ? kLowerGiven : kUpperGiven, value);
  }
  void declare_integer(std::string_view column, bool binary) override {
    binary ? set(column, kBinary, 0) : static_cast<void>(number(column));
  }

  std::vector<std::string_view> column_names, row_names;
  std::vector<NameKey> column_keys;
  std::vector<Term> terms;
  std::vector<QuadraticTerm> quadratic_terms;
  std::vector<Sides> sides;  // of the rows that the piece ends
  std::vector<Setting> settings;

 private:
  Index number(std::string_view column) {
    const NameKey key = name_key(column);
    const auto next = static_cast<Index>(column_keys.size());
    numbers_.reserve_more(1);
    if (const Index known = numbers_.insert(key, next); known != KeyTable::kMissing) return known;
    column_names.push_back(column);
    column_keys.push_back(key);
    return next;
  }

  void set(std::string_view column, ColumnFlag flag, double value) {
    line_ +=
        line_number({std::exchange(counted_, column.data()), column.data()}, column.data()) - 1;
    settings.push_back(
        {origin_ + (column.data() - source_.begin()), line_, value, number(column), flag});
  }

  const Source& source_;
  Moment origin_;
  KeyTable numbers_;
  const char* counted_;  // the line ends before it are in line_
  Line line_;
};

}  // namespace ritzlp::lp
