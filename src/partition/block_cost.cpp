#include "partition/block_cost.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <vector>

#include "ordering/dissection.hpp"
#include "ordering/parameters.hpp"
#include "partition/assignment.hpp"

namespace ritzlp {
namespace {

struct Signs {
  Index positive = 0, negative = 0;

  Index length() const { return positive + negative; }
  void join(const Signs& other) {
    positive += other.positive;
    negative += other.negative;
  }
};

// What each entry of a row costs beyond itself: its share of the row, or of the row's removal.
std::vector<double> row_cost_by_entry(const SpreadModel& spread, const Model& model) {
  const SparseMatrix& a = model.matrix;
  std::vector<Signs> signs(a.rows);
  for (Offset p = 0; p < a.nonzeros(); ++p) {
    ++(a.value[p] > 0 ? signs[a.index[p]].positive : signs[a.index[p]].negative);
  }
  spread.join_rows(std::span(signs), std::mem_fn(&Signs::join));
  std::vector<double> cost(spread.own_rows());
  for (Index i = 0; i < spread.own_rows(); ++i) {
    const Signs& row = signs[i];
    const bool goes = model.row_lower[i] == model.row_upper[i] &&
                      std::min(row.positive, row.negative) <= 1 &&
                      row.length() <= tuning::kLongestRemovedRow;
    // The divisor keeps a singleton from saving more than its one entry.
    cost[i] =
        (goes ? -tuning::kNonzerosSaved : tuning::kNonzerosARow) / std::max(row.length(), Index{2});
  }
  spread.lend(cost);
  return cost;
}

}  // namespace

double nonzeros_left(const Model& reduced) {
  return static_cast<double>(
      std::ranges::count_if(reduced.matrix.index, [&](Index i) { return !is_gone(reduced, i); }));
}

double block_cost(const Model& reduced) {
  double cost = nonzeros_left(reduced);
  for (Index i = 0; i < reduced.rows(); ++i)
    cost += is_gone(reduced, i) ? 0 : tuning::kNonzerosARow;
  return cost;
}

double forecast_block_cost(const SpreadModel& spread, const Model& model,
                           std::span<const int> rank) {
  Team& team = spread.team();
  const SparseMatrix& a = model.matrix;
  const std::vector<double> row_cost = row_cost_by_entry(spread, model);
  std::vector<double> cost(team.size(), 0.0);
  for (Index j = 0; j < a.columns(); ++j) {
    if (rank[j] == Assignment::kSplit) continue;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) cost[rank[j]] += 1 + row_cost[a.index[p]];
  }
  team.reduce(cost, MPI_SUM);
  return cost[team.rank()];
}

bool are_uneven(Team& team, double own_cost) {
  const std::vector<double> all = team.gather_all(own_cost);
  return std::ranges::max(all) >
         tuning::kUnevenBlocks * std::reduce(all.begin(), all.end()) / team.size();
}

}  // namespace ritzlp
