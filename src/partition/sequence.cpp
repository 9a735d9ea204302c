#include "partition/sequence.hpp"

#include <algorithm>
#include <numeric>

#include "ordering/parameters.hpp"
#include "partition/row_ranks.hpp"

namespace ritzlp {
namespace {

std::vector<int> slice_columns(Team& team, std::span<const Offset> weight) {
  const Ranges load(team, std::accumulate(weight.begin(), weight.end(), Offset{0}));
  const double slices_a_unit =
      1.0 * tuning::kSlicesARank * team.size() / static_cast<double>(load.total());
  std::vector<int> slice(weight.size());
  Offset before = load.begin(team.rank());
  for (std::size_t j = 0; j < weight.size(); before += weight[j++]) {
    slice[j] = static_cast<int>(slices_a_unit * static_cast<double>(before));
  }
  return slice;
}

// For each slice, the rows that a cut in front of it would put on the border.
std::vector<double> count_crossings(const SpreadModel& spread, std::span<const RowRanks> rows) {
  std::vector<double> crossing(std::size_t{tuning::kSlicesARank} * spread.team().size() + 1, 0.0);
  for (const RowRanks& row : rows.first(spread.own_rows())) {
    if (row.low >= row.high) continue;
    ++crossing[row.low + 1];
    --crossing[row.high + 1];
  }
  spread.team().reduce(crossing, MPI_SUM);
  std::partial_sum(crossing.begin(), crossing.end(), crossing.begin());
  return crossing;
}

}  // namespace

std::vector<Offset> plain_weights(const Graph& ties) {
  std::vector<Offset> weight(ties.size());
  for (Index j = 0; j < ties.size(); ++j) weight[j] = 1 + std::ssize(ties.neighbors(j));
  return weight;
}

std::vector<int> divide_in_sequence(const SpreadModel& spread, const Graph& ties,
                                    std::span<const Offset> weight) {
  std::vector<int> place = slice_columns(spread.team(), weight);
  const std::vector<double> crossing = count_crossings(spread, find_row_ranks(spread, ties, place));
  std::vector<int> cuts;
  for (int rank = 1; rank < spread.team().size(); ++rank) {
    const int even = rank * tuning::kSlicesARank;
    int best = even;
    for (int distance = 1; distance <= tuning::kSlackSlices; ++distance) {
      for (const int slice : {even - distance, even + distance}) {
        if (crossing[slice] < crossing[best]) best = slice;
      }
    }
    cuts.push_back(best);
  }
  for (int& each : place)
    each = static_cast<int>(std::ranges::upper_bound(cuts, each) - cuts.begin());
  return place;
}

}  // namespace ritzlp
