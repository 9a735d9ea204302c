#include "check/convexity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "check/check.hpp"
#include "model/hessian.hpp"
#include "model/matrix.hpp"
#include "ordering/elimination.hpp"
#include "sparse/lapack.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

// The most that the factors may differ from the scaled block, in any entry.
constexpr double kRounding = 1e-10;
// A square that adds less than this to every entry is left out.
constexpr double kNegligible = 1e-13;

// L L' = a block, with the block's own numbers for its rows.
struct Factor {
  SparseMatrix l;
  std::optional<Index> witness;
};

Factor factorize_dense(const SparseMatrix& block) {
  const Index size = block.columns();
  std::vector<double> a(static_cast<std::size_t>(size) * size, 0.0);
  const auto at = [&](Index i, Index j) -> double& { return a[i + std::size_t{1} * size * j]; };
  for (Index j = 0; j < size; ++j) add_column_to(block, j, 1, &at(0, j));
  std::vector<int> order(size);
  const Index rank = lapack::pivoted_cholesky(size, a.data(), order.data(), kNegligible);
  Factor factor;
  for (Index k = 0; k < rank; ++k) {
    for (Index i = k; i < size; ++i) {
      if (std::abs(at(i, k)) > kNegligible) factor.l.push(order[i], at(i, k));
    }
    factor.l.end_column();
  }
  // What the factor leaves has no positive diagonal, so it is semidefinite only if it vanishes.
  const Index left = size - rank;
  std::vector<double> rest(static_cast<std::size_t>(left) * left), column(size, 0.0);
  if (left > 0)
    lapack::add_outer(left, left, rank, 1, &at(rank, 0), &at(rank, 0), size, 0, rest.data(), left);
  for (Index j = 0; j < left && !factor.witness; ++j) {
    std::ranges::fill(column, 0.0);
    add_column_to(block, order[rank + j], 1, column.data());
    for (Index i = 0; i < left; ++i) {
      const double error = column[order[rank + i]] - rest[i + std::size_t{1} * left * j];
      if (!(std::abs(error) <= kRounding)) factor.witness = order[rank + j];
    }
  }
  return factor;
}

// Row by row. The shift keeps the pivots of a semidefinite block positive without pivoting.
Factor factorize_sparse(const SparseMatrix& block, const Elimination& plan, double shift) {
  const Index size = block.columns();
  const std::vector<Index> place = inverse_permutation(plan.order);
  Factor factor;
  SparseMatrix& l = factor.l;
  for (const Index below : plan.count) l.start.push_back(l.start.back() + below + 1);
  l.index.resize(l.nonzeros());
  l.value.resize(l.nonzeros());
  std::vector<Offset> end(l.start.begin(), l.start.end() - 1);
  std::vector<double> row(size, 0.0);
  std::vector<Index> seen(size, -1), pattern;
  for (Index k = 0; k < size; ++k) {
    const Index j = plan.order[k];
    pattern.clear();
    seen[k] = k;
    for (Offset p = block.start[j]; p < block.start[j + 1]; ++p) {
      Index i = place[block.index[p]];
      if (i <= k) row[i] = block.value[p];
      for (; i < k && seen[i] != k; i = plan.parent[i]) seen[pattern.emplace_back(i)] = k;
    }
    std::ranges::sort(pattern);
    double pivot = std::exchange(row[k], 0.0) + shift;
    for (const Index i : pattern) {
      const double entry = std::exchange(row[i], 0.0) / l.value[l.start[i]];
      for (Offset p = l.start[i] + 1; p < end[i]; ++p) row[l.index[p]] -= entry * l.value[p];
      pivot -= entry * entry;
      l.index[end[i]] = k;
      l.value[end[i]++] = entry;
    }
    if (!(pivot > 0)) return {{}, j};
    l.index[end[k]] = k;
    l.value[end[k]++] = std::sqrt(pivot);
  }
  for (Index& i : l.index) i = plan.order[i];
  return factor;
}

Factor factorize(const SparseMatrix& block) {
  constexpr double kDense = 0.5;
  const Index size = block.columns();
  Graph graph;
  for (Index j = 0; j < size; ++j) {
    for (Offset p = block.start[j]; p < block.start[j + 1]; ++p) {
      if (block.index[p] != j) graph.neighbor.push_back(block.index[p]);
    }
    graph.start.push_back(std::ssize(graph.neighbor));
  }
  const double full = 1.0 * size * size;
  if (static_cast<double>(block.nonzeros()) > kDense * full) return factorize_dense(block);
  const Elimination plan = eliminate(graph, minimum_degree_order(graph, size), size);
  if (2 * std::accumulate(plan.count.begin(), plan.count.end(), 0.0) > kDense * full) {
    return factorize_dense(block);
  }
  const Factor factor = factorize_sparse(block, plan, kNegligible / 100);
  return factor.witness ? factorize_sparse(block, plan, kRounding) : factor;
}

class Decomposition {
 public:
  explicit Decomposition(const Model& model)
      : model_(model), sign_(sense_sign(model)), place_(model.columns(), -1) {
    squares_.diagonal.assign(model.columns(), 0.0);
    squares_.f.rows = model.columns();
  }

  Squares run() {
    for (Index j = 0; j < model_.hessian.columns() && !squares_.witness; ++j) {
      if (place_[j] < 0) add_block_of(j);
    }
    return std::move(squares_);
  }

 private:
  void add_block_of(Index first) {
    members_.assign(1, first);
    place_[first] = 0;
    roots_.clear();
    for (std::size_t next = 0; next < members_.size(); ++next) {
      roots_.push_back(std::sqrt(sign_ * curvature(model_, members_[next])));
      for_each_quadratic(model_, members_[next], [&](Index k, double entry) {
        if (entry == 0 || place_[k] >= 0) return;
        place_[k] = static_cast<Index>(members_.size());
        members_.push_back(k);
      });
    }
    // A column without a square of its own can be in no product.
    for (std::size_t k = 0; k < members_.size() && !squares_.witness; ++k) {
      if (!(members_.size() > 1 ? roots_[k] > 0 : roots_[k] >= 0)) squares_.witness = members_[k];
    }
    if (members_.size() == 1) squares_.diagonal[first] = sign_ * curvature(model_, first);
    if (members_.size() == 1 || squares_.witness) return;
    const Factor factor = factorize(scaled_block());
    if (factor.witness) squares_.witness = members_[*factor.witness];
    for (Index k = 0; k < factor.l.columns(); ++k) add_square(factor.l, k);
  }

  SparseMatrix scaled_block() const {
    SparseMatrix block;
    block.rows = static_cast<Index>(members_.size());
    for (const Index j : members_) {
      for_each_quadratic(model_, j, [&](Index k, double entry) {
        if (entry != 0)
          block.push(place_[k], sign_ * entry / roots_[place_[k]] / roots_[place_[j]]);
      });
      block.end_column();
    }
    return block;
  }

  // Its largest entry becomes one, so that it is in the units of the columns.
  void add_square(const SparseMatrix& l, Index k) {
    double scaled = 0, largest = 0;
    std::vector<Entry> entries;
    for (Offset p = l.start[k]; p < l.start[k + 1]; ++p) {
      if (std::abs(l.value[p]) <= kNegligible) continue;
      scaled = std::max(scaled, std::abs(l.value[p]));
      entries.push_back({members_[l.index[p]], l.value[p] * roots_[l.index[p]]});
      largest = std::max(largest, std::abs(entries.back().value));
    }
    if (scaled * scaled < kNegligible) return;
    if (entries.size() == 1) {
      squares_.diagonal[entries.front().row] += largest * largest;
      return;
    }
    for (const auto [j, entry] : entries) squares_.f.push(j, entry / largest);
    squares_.f.end_column();
    squares_.weight.push_back(largest * largest);
  }

  const Model& model_;
  double sign_;
  Squares squares_;
  std::vector<Index> place_;    // by column, within its block
  std::vector<Index> members_;  // of the present block
  std::vector<double> roots_;   // of their diagonal entries
};

}  // namespace

Squares as_squares(const Model& model) { return Decomposition(model).run(); }

std::string not_convex(const Model& model, const std::string& witness) {
  return fmt::format("the objective is not {}, as its quadratic terms in column {} show",
                     model.sense == Sense::kMinimize ? "convex" : "concave", witness);
}

}  // namespace ritzlp
