// Cuts through the columns in their own order, and the choice between those and the graph's.
#include "partition/sequence.hpp"

#include <array>
#include <cmath>

#include "partition/assignment.hpp"
#include "partition/row_ranks.hpp"
#include "support/catch.hpp"

namespace ritzlp::testing {
namespace {

constexpr Index kPeriods = 101, kRowsAPeriod = 8;

// The rows of a period all meet in its columns, and one stock leads to the next period. The k-th
// period to be written is k * stride, counted round.
Model periods(Index stride) {
  Model model;
  for (Index i = 0; i <= kPeriods * kRowsAPeriod; ++i) model.add_row(0, 0);
  for (Index k = 0; k < kPeriods; ++k) {
    const Index first = k * stride % kPeriods * kRowsAPeriod, last = first + kRowsAPeriod - 1;
    for (Index u = first; u < last; ++u) {
      for (Index v = u + 1; v <= last; ++v)
        model.add_column(1, 0, 1, std::array{Entry{u, 1}, Entry{v, -1}});
    }
    model.add_column(1, 0, 1, std::array{Entry{last, 1}, Entry{last + 1, -1}});
  }
  return model;
}

struct Periods {
  explicit Periods(Index stride) : part(spread_evenly(periods(stride))), spread(team, part) {
    const SparseMatrix& a = spread.local().model.matrix;
    ties.start = a.start;
    ties.neighbor = a.index;
  }

  Model spread_evenly(const Model& model) {
    const Model own = team.is_root() ? model : Model{};
    const PartLayout whole = PartLayout::of(team, own);
    return rearrange(team, own, whole, whole.evened(team, own, team.size()));
  }

  double border(std::span<const int> rank) {
    const std::vector<RowRanks> rows = find_row_ranks(spread, ties, rank);
    double count = 0;
    for (Index i = 0; i < spread.own_rows(); ++i) count += rows[i].low < rows[i].high ? 1 : 0;
    return team.sum(count);
  }

  Team team{MPI_COMM_WORLD};
  Model part;
  SpreadModel spread;
  Graph ties;
};

TEST_CASE("a model that is written period by period is cut evenly, and between periods") {
  Periods p(1);
  const std::vector<int> rank = divide_in_sequence(p.spread, p.ties, plain_weights(p.ties));
  CHECK(p.border(rank) == p.team.size() - 1);
  const double depth = std::ceil(std::log2(p.team.size()));
  CHECK(longest_border_path(p.spread, find_row_ranks(p.spread, p.ties, rank)) == depth);

  std::vector<double> columns(p.team.size(), 0.0);
  for (const int each : rank) ++columns[each];
  p.team.reduce(columns, MPI_SUM);
  const double fair = static_cast<double>(p.spread.layout().columns.total()) / p.team.size();
  for (const double own : columns) CHECK(own == Approx(fair).epsilon(0.09));
}

TEST_CASE("a second cut gives a cheap block more columns, up to twice its share") {
  Periods p(1);
  const int ranks = p.team.size();
  const SparseMatrix& a = p.spread.local().model.matrix;
  const Assignment first{divide_in_sequence(p.spread, p.ties, plain_weights(p.ties)),
                         std::vector(a.rows, 0), true};
  double thickest = 0;
  const auto share_of_rank_0 = [&](double its_cost) {
    const std::vector<int> rank =
        cut_again(p.spread, a, first, 1000 * (p.team.is_root() ? its_cost : 1)).column_rank;
    thickest = std::max(thickest, p.border(rank));
    return p.team.sum(static_cast<double>(std::ranges::count(rank, 0))) * ranks /
           static_cast<double>(p.spread.layout().columns.total());
  };
  CHECK(share_of_rank_0(1) == Approx(1).margin(0.09));
  // Rank 0 then takes what its block lacks of the mean cost from its neighbour.
  CHECK(share_of_rank_0(0.7) == Approx(1 + 0.3 * (ranks - 1) / ranks).margin(0.09));
  CHECK(share_of_rank_0(0) < 2);
  CHECK(thickest <= kRowsAPeriod * (ranks - 1));
}

TEST_CASE("the order of the columns is not used where the graph gives a thinner border") {
  Periods p(37);
  const int cuts = p.team.size() - 1;
  CHECK(p.border(divide_in_sequence(p.spread, p.ties, plain_weights(p.ties))) >= 10 * cuts);
  CHECK(p.border(assign_entries(p.spread, p.spread.local().model.matrix).column_rank) <=
        kRowsAPeriod * cuts);
}

}  // namespace
}  // namespace ritzlp::testing
