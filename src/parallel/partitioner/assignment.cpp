#include "parallel/partitioner/assignment.hpp"

#include <algorithm>
#include <utility>

#include "parallel/partitioner/multilevel.hpp"
#include "parallel/partitioner/straightening.hpp"

namespace ritzlp {
namespace {

// Longer columns are split. Each will be a vertex of the factor, so there must not be too many.
Index longest_whole_column(const SpreadModel& spread, const SparseMatrix& a) {
  const auto rows = static_cast<double>(spread.layout().rows.total());
  for (const auto& [length, most] : {std::pair(20, 0.1 * rows), std::pair(100, rows)}) {
    double count = 0;
    for (Index j = 0; j < a.columns(); ++j) count += a.length(j) > length ? 1 : 0;
    if (spread.sum(count) <= most) return length;
  }
  return static_cast<Index>(rows);
}

// Longer rows are hubs, which are left out of the graph and will lie on the border. That costs
// little while their dense block is no larger than the matrix.
double longest_tied_row(const SpreadModel& spread, std::span<const double> length) {
  constexpr double kLeastHub = 100, kHubOverMean = 10, kStep = 3;
  const std::span<const double> own = length.first(spread.own_rows());
  double nonzeros = 0;
  for (const double each : own) nonzeros += each;
  nonzeros = spread.sum(nonzeros);
  const double mean = nonzeros / (1 + static_cast<double>(spread.layout().rows.total()));
  for (double longest = std::max(kLeastHub, kHubOverMean * mean);; longest *= kStep) {
    const double hubs = spread.sum(static_cast<double>(
        std::ranges::count_if(own, [&](double each) { return each > longest; })));
    if (hubs * hubs <= nonzeros) return longest;
  }
}

class Assigner {
 public:
  Assigner(const SpreadModel& spread, const SparseMatrix& a)
      : spread_(spread), a_(a), longest_column_(longest_whole_column(spread, a)) {
    length_.assign(a.rows, 0.0);
    for (const Index i : a.index) ++length_[i];
    spread.combine_rows(length_, Combine::kSum);
    longest_row_ = longest_tied_row(spread, length_);
    for (Index j = 0; j < a.columns(); ++j) {
      for (Offset p = a.start[j]; p < a.start[j + 1] && !is_split(j); ++p) {
        if (length_[a.index[p]] <= longest_row_) ties_.neighbor.push_back(a.index[p]);
      }
      ties_.start.push_back(std::ssize(ties_.neighbor));
    }
  }

  Assignment run() {
    Assignment result{{}, divide(make_graph())};
    spread_.lend(result.row_rank);
    const std::vector<double> cuts = count_cuts(result.row_rank);
    for (Index j = 0; j < a_.columns(); ++j) {
      const std::span<const Index> rows = ties_.neighbors(j);
      const auto least = std::ranges::min_element(
          rows, {}, [&](Index i) { return std::pair(cuts[i], result.row_rank[i]); });
      result.column_rank.push_back(is_split(j)    ? Assignment::kSplit
                                   : rows.empty() ? spread_.team().rank()
                                                  : result.row_rank[*least]);
    }
    straighten(spread_, ties_, result.column_rank);
    // The entry of a split column should not be what puts a row on the border.
    const std::vector<RowRanks> rows = find_row_ranks(spread_, ties_, result.column_rank);
    for (Index i = 0; i < a_.rows; ++i) {
      if (rows[i].all > 0) result.row_rank[i] = rows[i].low;
    }
    return result;
  }

 private:
  bool is_split(Index j) const { return a_.length(j) > longest_column_; }

  // What counts is the rows on the border, not the edges that are cut. One row there covers all its
  // edges, so an edge weighs one over the length of its longer row. A column ties each of its rows
  // to the next two only, which for a short one is all of them.
  SpreadGraph make_graph() {
    std::vector<Arc> arcs;
    for (Index j = 0; j < a_.columns(); ++j) {
      const std::span<const Index> rows = ties_.neighbors(j);
      const std::size_t count = rows.size();
      for (std::size_t step = 1; step <= 2 && 2 * step <= count; ++step) {
        for (std::size_t k = 0; k < (2 * step == count ? step : count); ++k) {
          const Index u = rows[k], v = rows[(k + step) % count];
          const auto weight = static_cast<float>(1 / std::max(length_[u], length_[v]));
          arcs.push_back({spread_.whole_row(u), spread_.whole_row(v), weight});
          arcs.push_back({spread_.whole_row(v), spread_.whole_row(u), weight});
        }
      }
    }
    std::vector<float> weight(spread_.own_rows());
    for (Index i = 0; i < spread_.own_rows(); ++i) {
      weight[i] = static_cast<float>(1 + (length_[i] <= longest_row_ ? length_[i] : 0));
    }
    return {spread_.team(), spread_.layout().rows, std::move(weight), std::move(arcs)};
  }

  // For each row, how many of its columns have rows on several ranks.
  std::vector<double> count_cuts(std::span<const int> rank) {
    std::vector<double> cuts(a_.rows, 0.0);
    for (Index j = 0; j < a_.columns(); ++j) {
      const std::span<const Index> rows = ties_.neighbors(j);
      if (std::ranges::all_of(rows, [&](Index i) { return rank[i] == rank[rows[0]]; })) continue;
      for (const Index i : rows) ++cuts[i];
    }
    spread_.combine_rows(cuts, Combine::kSum);
    return cuts;
  }

  const SpreadModel& spread_;
  const SparseMatrix& a_;
  Index longest_column_;
  std::vector<double> length_;  // of each row, in the whole model
  double longest_row_ = 0;
  Graph ties_;  // the rows of each whole column, but for the hubs
};

}  // namespace

Assignment assign_entries(const SpreadModel& spread, const SparseMatrix& a) {
  return Assigner(spread, a).run();
}

}  // namespace ritzlp
