// Divides columns into two sides so that the fewest rows have columns on both, by a maximum flow.
#pragma once

#include <vector>

#include "ordering/graph.hpp"

namespace ritzlp {

struct Band {
  Graph columns;  // the rows of each; they should run from the left side to the right one
  std::vector<double> weight;  // by column
  // By row: whether it has other columns too, which stay on the left or on the right.
  std::vector<char> held_left, held_right;
};

// Of the least cuts, one that leaves about `left_weight` on the left. Marks the columns on the
// right.
std::vector<char> least_cut(const Band& band, double left_weight);

}  // namespace ritzlp
