#include "ordering/linking.hpp"

#include <algorithm>
#include <array>

#include "ordering/elimination.hpp"
#include "ordering/parameters.hpp"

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
  Graph graph = row_graph(a, candidate.columns);
  std::vector<Index> order = minimum_degree_order(graph, graph.size());
  const double work = factor_size(eliminate(graph, order, graph.size()).count).iteration_work() +
                      tuning::kWorkOfAVertex * graph.size();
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

  const auto is_sparse = [&](const Candidate& rival) {
    return rival.edges <= tuning::kMostRivalEdges * ladder[usual].edges;
  };
  const auto saves = [&](const Priced& more, const Priced& fewer) {
    return more.work + tuning::kLeastLinkingSaving < (1 - tuning::kLinkingGain) * fewer.work;
  };
  std::optional<Priced> best;
  std::size_t chosen = usual;
  for (const std::size_t k : {1, 0, 3}) {
    const Candidate &rival = ladder[k], &current = ladder[chosen];
    const bool fewer = rival.columns.size() < current.columns.size();
    const bool plausible = fewer ? is_sparse(rival)
                                 : std::ssize(rival.columns) <= a.rows &&
                                       rival.edges < tuning::kFewerRivalEdges * current.edges;
    if (!plausible) continue;
    if (!best) best = price(a, current);
    if (best->work > tuning::kDearWorkPerNonzero * static_cast<double>(a.nonzeros()) &&
        is_sparse(ladder[1])) {
      const Candidate& fewest = ladder[is_sparse(ladder[0]) ? 0 : 1];
      if (fewest.columns.size() == current.columns.size()) break;
      return {fewest.columns, {}, {}};
    }
    if (tuning::kOrderingWorkPerEdge * rival.edges >
        std::max(tuning::kIterationsToSpendOrdering * best->work, tuning::kNegligibleOrdering)) {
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
