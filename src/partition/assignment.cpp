#include "partition/assignment.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "ordering/form_plan.hpp"
#include "ordering/parameters.hpp"
#include "partition/multilevel.hpp"
#include "partition/row_ranks.hpp"
#include "partition/sequence.hpp"
#include "partition/straightening.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

// Lines that are longer than the result are hubs, which are left out of the graph and are expected
// to lie on the border. That costs little while their dense block is no larger than the matrix.
// `length` is that of each line that this rank owns.
double longest_tied(const Peers& peers, std::span<const double> length, double least) {
  constexpr double kStep = 3;
  const double nonzeros = peers.sum(std::accumulate(length.begin(), length.end(), 0.0));
  const double mean = nonzeros / (1 + peers.sum(static_cast<double>(length.size())));
  for (double longest = std::max(least, tuning::kHubOverMean * mean);; longest *= kStep) {
    const double hubs = peers.sum(static_cast<double>(
        std::ranges::count_if(length, [&](double each) { return each > longest; })));
    if (hubs * hubs <= nonzeros) return longest;
  }
}

class Assigner {
 public:
  Assigner(const SpreadModel& spread, const SparseMatrix& a) : spread_(spread), a_(a) {
    length_.resize(a.columns());
    for (Index j = 0; j < a.columns(); ++j) length_[j] = a.length(j);
    longest_column_ = longest_tied(spread, length_, tuning::kLongestShortColumn);
    length_.assign(a.rows, 0.0);
    for (const Index i : a.index) ++length_[i];
    spread.combine_rows(length_, Combine::kSum);
    longest_row_ =
        longest_tied(spread, std::span(length_).first(spread.own_rows()), tuning::kLeastHubDegree);
  }

  Assignment run() {
    tie_columns(longest_column_);
    divide_rows();
    place_tied_columns();
    if (!take_sequence_if_better()) {
      straighten(
          spread_, ties_, result_.column_rank,
          spread_.sum(static_cast<double>(longer_than(a_, tuning::kLongestShortColumn).size())));
    }
    return finish();
  }

  // Each block's cost is spread over its columns, in proportion to their plain weights.
  Assignment run_again(Assignment sequence, double own_cost) {
    // Weights are whole numbers, so the mean factor is this many units.
    constexpr double kUnits = 1000;
    Team& team = spread_.team();
    result_ = std::move(sequence);
    tie_columns(longest_column_);
    std::vector<Offset> weight = plain_weights(ties_);
    const std::vector<int>& rank = result_.column_rank;
    std::vector<double> load(team.size(), 1.0);
    for (Index j = 0; j < a_.columns(); ++j) {
      if (rank[j] != Assignment::kSplit) load[rank[j]] += static_cast<double>(weight[j]);
    }
    team.reduce(load, MPI_SUM);
    const std::vector<double> cost = team.gather_all(1 + own_cost);  // never all zero
    const double mean =
        std::reduce(cost.begin(), cost.end()) / std::reduce(load.begin(), load.end());
    for (Index j = 0; j < a_.columns(); ++j) {
      const double factor =
          rank[j] == Assignment::kSplit ? 1 : cost[rank[j]] / load[rank[j]] / mean;
      weight[j] *= static_cast<Offset>(kUnits * std::max(factor, tuning::kLeastBlockWeight));
    }
    std::vector<int> moved = divide_in_sequence(spread_, ties_, weight);
    const std::vector<RowRanks> rows = find_row_ranks(spread_, ties_, moved);
    take_sequence(std::move(moved), rows);
    return finish();
  }

 private:
  Assignment finish() {
    tie_columns(tuning::kLongestShortColumn);
    place_long_columns();
    return std::move(result_);
  }

  bool is_hub(Index i) const { return length_[i] > longest_row_; }
  // A row of one entry is a bound, and simply follows its column.
  bool is_tied(Index i) const { return length_[i] > 1 && !is_hub(i); }

  void tie_columns(double longest) {
    ties_ = {};
    for (Index j = 0; j < a_.columns(); ++j) {
      for (Offset p = a_.start[j]; p < a_.start[j + 1] && a_.length(j) <= longest; ++p) {
        if (is_tied(a_.index[p])) ties_.neighbor.push_back(a_.index[p]);
      }
      ties_.start.push_back(std::ssize(ties_.neighbor));
    }
  }

  // What counts is the rows on the border, not the edges that are cut. One row there covers all its
  // edges, so an edge weighs one over the length of its longer row. A column ties each of its rows
  // to the next two only, which for a short one is all of them.
  std::vector<Arc> make_arcs(std::span<const Index> vertex) const {
    std::vector<Arc> arcs;
    for (Index j = 0; j < a_.columns(); ++j) {
      const std::span<const Index> rows = ties_.neighbors(j);
      const std::size_t count = rows.size();
      for (std::size_t step = 1; step <= 2 && 2 * step <= count; ++step) {
        for (std::size_t k = 0; k < (2 * step == count ? step : count); ++k) {
          const Index u = rows[k], v = rows[(k + step) % count];
          const auto weight = static_cast<float>(1 / std::max(length_[u], length_[v]));
          arcs.push_back({vertex[u], vertex[v], weight});
          arcs.push_back({vertex[v], vertex[u], weight});
        }
      }
    }
    return arcs;
  }

  // Some ranks own few rows but bounds, so the vertices are dealt out evenly.
  void divide_rows() {
    Team& team = spread_.team();
    std::vector<Index> tied = index_range(0, spread_.own_rows()), vertex(spread_.own_rows());
    std::erase_if(tied, [&](Index i) { return !is_tied(i); });
    const Ranges owned(team, std::ssize(tied));
    const auto first = static_cast<Index>(owned.begin(team.rank()));
    const std::vector<Index> numbers = index_range(first, first + static_cast<Index>(tied.size()));
    std::vector<float> own_weight(tied.size());
    for (std::size_t k = 0; k < tied.size(); ++k) {
      vertex[tied[k]] = numbers[k];
      own_weight[k] = static_cast<float>(1 + length_[tied[k]]);
    }
    spread_.lend(vertex);
    const Ranges even(team, (owned.total() + team.rank()) / team.size());
    const Lookup holders(team, numbers, even);
    std::vector<float> weight(even.size(team.rank()));
    holders.deliver(own_weight, [&](Index v, float each) { weight[v] = each; });
    const std::vector<int> rank =
        holders.fetch(divide({team, even, std::move(weight), make_arcs(vertex)}));
    result_.row_rank.assign(spread_.own_rows(), team.rank());
    for (std::size_t k = 0; k < tied.size(); ++k) result_.row_rank[tied[k]] = rank[k];
    spread_.lend(result_.row_rank);
  }

  // Each follows the row that has the fewest columns with rows on several ranks.
  void place_tied_columns() {
    const std::vector<int>& rank = result_.row_rank;
    std::vector<double> cuts(a_.rows, 0.0);
    for (Index j = 0; j < a_.columns(); ++j) {
      const std::span<const Index> rows = ties_.neighbors(j);
      if (std::ranges::all_of(rows, [&](Index i) { return rank[i] == rank[rows[0]]; })) continue;
      for (const Index i : rows) ++cuts[i];
    }
    spread_.combine_rows(cuts, Combine::kSum);
    for (Index j = 0; j < a_.columns(); ++j) {
      const std::span<const Index> rows = ties_.neighbors(j);
      const auto least =
          std::ranges::min_element(rows, {}, [&](Index i) { return std::pair(cuts[i], rank[i]); });
      result_.column_rank.push_back(rows.empty() ? spread_.team().rank() : rank[*least]);
    }
  }

  bool take_sequence_if_better() {
    std::vector<int> rank = divide_in_sequence(spread_, ties_, plain_weights(ties_));
    const std::vector<RowRanks> rows = find_row_ranks(spread_, ties_, rank);
    if (longest_border_path(spread_, rows) >=
        longest_border_path(spread_, find_row_ranks(spread_, ties_, result_.column_rank))) {
      return false;
    }
    take_sequence(std::move(rank), rows);
    return true;
  }

  void take_sequence(std::vector<int> rank, std::span<const RowRanks> rows) {
    result_.is_sequence = true;
    result_.column_rank = std::move(rank);
    for (Index i = 0; i < a_.rows; ++i) {
      if (rows[i].all > 0) result_.row_rank[i] = rows[i].low;
    }
  }

  // A long column follows most of its rows, which puts the others on the border. The blame for such
  // a row is shared among the columns that put it there. Splitting adds one vertex to the border,
  // so a column with more blame than that is split.
  void place_long_columns() {
    std::vector<int>&row_rank = result_.row_rank, &column_rank = result_.column_rank;
    const std::vector<RowRanks> short_ones = find_row_ranks(spread_, ties_, column_rank);
    for (Index i = 0; i < a_.rows; ++i) {
      if (short_ones[i].all > 0) row_rank[i] = short_ones[i].low;
    }
    const auto for_each_inner_row = [&](Index j, const auto& visit) {
      for (Offset p = a_.start[j];
           p < a_.start[j + 1] && a_.length(j) > tuning::kLongestShortColumn; ++p) {
        const Index i = a_.index[p];
        if (is_tied(i) && short_ones[i].low >= short_ones[i].high) visit(i);
      }
    };
    Tally tally(spread_.team().size());
    std::vector<double> culprits(a_.rows, 0.0);
    for (Index j = 0; j < a_.columns(); ++j) {
      for_each_inner_row(j, [&](Index i) { tally.add(row_rank[i], 1); });
      float most = 0;
      tally.drain([&](int rank, float rows) {
        if (rows > most) column_rank[j] = rank;
        most = std::max(most, rows);
      });
      for_each_inner_row(j, [&](Index i) { culprits[i] += row_rank[i] != column_rank[j] ? 1 : 0; });
    }
    spread_.combine_rows(culprits, Combine::kSum);
    for (Index j = 0; j < a_.columns(); ++j) {
      double blame = 0;
      for_each_inner_row(
          j, [&](Index i) { blame += row_rank[i] != column_rank[j] ? 1 / culprits[i] : 0; });
      // The clique of a hub column is best avoided even where its rows are on the border already.
      if (blame > 1 || a_.length(j) > longest_column_) column_rank[j] = Assignment::kSplit;
    }
  }

  const SpreadModel& spread_;
  const SparseMatrix& a_;
  std::vector<double> length_;  // of each row, in the whole model
  double longest_column_ = 0, longest_row_ = 0;
  Graph ties_;  // the rows of each column, without hubs of either kind and bounds
  Assignment result_;
};

}  // namespace

Assignment assign_entries(const SpreadModel& spread, const SparseMatrix& a) {
  return Assigner(spread, a).run();
}

Assignment cut_again(const SpreadModel& spread, const SparseMatrix& a, Assignment sequence,
                     double own_cost) {
  return Assigner(spread, a).run_again(std::move(sequence), own_cost);
}

double border_thickness(const SpreadModel& spread, const SparseMatrix& a,
                        const Assignment& assignment) {
  const std::vector<int>& rank = assignment.column_rank;
  Graph unsplit;
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1] && rank[j] != Assignment::kSplit; ++p) {
      unsplit.neighbor.push_back(a.index[p]);
    }
    unsplit.start.push_back(std::ssize(unsplit.neighbor));
  }
  const auto split = static_cast<double>(std::ranges::count(rank, Assignment::kSplit));
  const double rows = longest_border_path(spread, find_row_ranks(spread, unsplit, rank));
  return rows + spread.team().sum(split);
}

}  // namespace ritzlp
