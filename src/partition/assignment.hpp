// Gives each entry of a spread model a rank, so that few rows and columns end up on several.
//
// The rows are divided as a graph, in which two rows are tied by the columns that they have in
// common. Each column then follows its rows. One whose rows went to several ranks follows the row
// that is cut least, which leaves the others on the border. If the model's own order of columns
// gives a thinner border, that is taken instead. A long column that would leave many rows there is
// split, each entry going with its row.
#pragma once

#include <vector>

#include "spread/spread_model.hpp"

namespace ritzlp {

struct Assignment {
  static constexpr int kSplit = -1;
  std::vector<int> column_rank;  // or kSplit
  std::vector<int> row_rank;     // by row of the part
  bool is_sequence = false;      // the ranks have runs of the model's own order
};

// Collective. `a` is the matrix of the model's part, or one with the same rows.
Assignment assign_entries(const SpreadModel& spread, const SparseMatrix& a);

// Collective. Moves the cuts of a sequence, whose block on this rank has proved to cost `own_cost`,
// so that all blocks should cost the same.
Assignment cut_again(const SpreadModel& spread, const SparseMatrix& a, Assignment sequence,
                     double own_cost);

// Collective. The split columns, and the border rows on the longest path through the tree.
double border_thickness(const SpreadModel& spread, const SparseMatrix& a,
                        const Assignment& assignment);

}  // namespace ritzlp
