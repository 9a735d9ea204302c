// Tiny models, written densely.
#pragma once

#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp::testing {

using Vector = std::vector<double>;

struct Row {
  double lower;
  Vector entries;
  double upper;
};

struct Column {
  double cost, lower = 0, upper = kInfinity;
};

inline Model model_of(const std::vector<Column>& columns, const std::vector<Row>& rows) {
  Model model;
  for (const Row& row : rows) model.add_row(row.lower, row.upper);
  for (std::size_t j = 0; j < columns.size(); ++j) {
    std::vector<Entry> entries;
    for (Index i = 0; i < model.rows(); ++i) {
      if (rows[i].entries[j] != 0) entries.push_back({i, rows[i].entries[j]});
    }
    model.add_column(columns[j].cost, columns[j].lower, columns[j].upper, entries);
  }
  return model;
}

}  // namespace ritzlp::testing
