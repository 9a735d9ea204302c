#include "ordering/linking.hpp"

#include <algorithm>
#include <array>

#include "ordering/elimination.hpp"

namespace ritzlp {
namespace {

// The columns that are longer than some length.
struct Candidate {
  std::vector<Index> columns;
  double edges = 0;  // of K's graph, at most
};

Candidate longer_than(const SparseMatrix& a, Index length) {
  Candidate candidate;
  double in_cliques = 0;
  for (Index j = 0; j < a.columns(); ++j) {
    const double own = a.length(j);
    if (own > length) {
      candidate.columns.push_back(j);
      candidate.edges += own;
    } else {
      in_cliques += own * (own - 1) / 2;
    }
  }
  candidate.edges += std::min(in_cliques, 0.5 * a.rows * a.rows);
  return candidate;
}

struct Priced {
  Linking linking;
  double work = 0;  // of an iteration with the complete factor
};

Priced price(const SparseMatrix& a, const Candidate& candidate) {
  // Each vertex is also an entry of CG's vectors and a panel's overhead, whatever its fill.
  constexpr double kWorkOfAVertex = 200;
  Graph graph = row_graph(a, candidate.columns);
  std::vector<Index> order = minimum_degree_order(graph, graph.size());
  const double work = factor_size(eliminate(graph, order, graph.size()).count).iteration_work() +
                      kWorkOfAVertex * graph.size();
  return {{candidate.columns, std::move(graph), std::move(order)}, work};
}

}  // namespace

Linking choose_linking(const SparseMatrix& a) {
  // From the fewest linking columns to the most. The third is the best on most models.
  const std::array ladder{longer_than(a, a.rows), longer_than(a, 100), longer_than(a, 20),
                          longer_than(a, 8)};
  // K with more linking columns than rows is no smaller than A A' can be.
  std::size_t usual = 2;
  while (std::ssize(ladder[usual].columns) > a.rows) --usual;

  // Ordering a graph takes about as long as this many operations an edge. It is worth that if it
  // is a few iterations' work, or next to nothing.
  constexpr double kOrderingWork = 400, kIterationsToSpend = 6, kNegligibleWork = 2e7;
  // More linking columns make the pivots less safe, so they must save this share of the work, and
  // more than a small model ever could.
  constexpr double kGain = 0.2, kLeastSaving = 3e6;
  // A rival with far more edges has more fill too. One with more linking columns must lose edges.
  constexpr double kMostEdges = 6, kFewerEdges = 0.6;
  // Past this much work for each nonzero, CCF will be incomplete. It drops no entry of a linking
  // column, and so does best with the fewest.
  constexpr double kDearWork = 1000;
  const auto is_sparse = [&](const Candidate& rival) {
    return rival.edges <= kMostEdges * ladder[usual].edges;
  };
  const auto saves = [&](const Priced& more, const Priced& fewer) {
    return more.work + kLeastSaving < (1 - kGain) * fewer.work;
  };
  std::optional<Priced> best;
  std::size_t chosen = usual;
  for (const std::size_t k : {1, 0, 3}) {
    const Candidate &rival = ladder[k], &current = ladder[chosen];
    const bool fewer = rival.columns.size() < current.columns.size();
    const bool plausible =
        fewer ? is_sparse(rival)
              : std::ssize(rival.columns) <= a.rows && rival.edges < kFewerEdges * current.edges;
    if (!plausible) continue;
    if (!best) best = price(a, current);
    if (best->work > kDearWork * static_cast<double>(a.nonzeros()) && is_sparse(ladder[1])) {
      const Candidate& fewest = ladder[is_sparse(ladder[0]) ? 0 : 1];
      if (fewest.columns.size() == current.columns.size()) break;
      return {fewest.columns, {}, {}};
    }
    if (kOrderingWork * rival.edges > std::max(kIterationsToSpend * best->work, kNegligibleWork)) {
      continue;
    }
    Priced priced = price(a, rival);
    if (fewer ? !saves(*best, priced) : saves(priced, *best)) {
      best = std::move(priced);
      chosen = k;
    }
  }
  return best ? std::move(best->linking) : Linking{ladder[usual].columns, {}, {}};
}

}  // namespace ritzlp
