// The column counts follow Gilbert, Ng and Peyton: row i of the factor is a subtree of the
// elimination tree, and a column's count is the number of those subtrees that contain it.
#include "ordering/elimination.hpp"

#include <algorithm>
#include <utility>

#include "ordering/parameters.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

// The graph with its vertices numbered by their place in an order.
class Ordered {
 public:
  Ordered(const Graph& graph, std::span<const Index> order)
      : graph_(graph), order_(order), place_(inverse_permutation(order)) {}

  Index size() const { return graph_.size(); }

  template <class Visit>
  void for_each_neighbor(Index k, const Visit& visit) const {
    for (const Index v : graph_.neighbors(order_[k])) visit(place_[v]);
  }

 private:
  const Graph& graph_;
  std::span<const Index> order_;
  std::vector<Index> place_;
};

std::vector<Index> elimination_tree(const Ordered& graph) {
  std::vector<Index> parent(graph.size(), -1), shortcut(graph.size(), -1);
  for (Index k = 0; k < graph.size(); ++k) {
    graph.for_each_neighbor(k, [&](Index i) {
      while (i >= 0 && i < k) {
        if (shortcut[i] < 0) parent[i] = k;
        i = std::exchange(shortcut[i], k);
      }
    });
  }
  return parent;
}

struct Postorder {
  std::vector<Index> number;  // by vertex
  std::vector<Index> first;   // by vertex: the least number in its subtree
};

// The child with the largest subtree comes last, where it can share a supernode with its parent.
Postorder postorder(std::span<const Index> parent) {
  const auto size = static_cast<Index>(parent.size());
  std::vector<Index> subtree(size, 1);
  for (Index k = 0; k < size; ++k) {
    if (parent[k] >= 0) subtree[parent[k]] += subtree[k];
  }
  std::vector<Index> by_size = index_range(0, size);
  sort_by_key(by_size, size + 1, [&](Index k) { return subtree[k]; });
  Postorder post{std::vector<Index>(size), std::vector<Index>(size)};
  std::vector<Index> next_end(size);
  Index roots_end = size;
  for (auto k = by_size.rbegin(); k != by_size.rend(); ++k) {
    Index& end = parent[*k] >= 0 ? next_end[parent[*k]] : roots_end;
    next_end[*k] = post.number[*k] = end - 1;
    post.first[*k] = end -= subtree[*k];
  }
  return post;
}

std::vector<Index> column_counts(const Ordered& graph, std::span<const Index> parent,
                                 const Postorder& post, std::span<const Index> sequence) {
  const Index size = graph.size();
  std::vector<Index> count(size), last_leaf(size, -1), finished_under = index_range(0, size);
  const auto lowest_unfinished_ancestor = [&](Index k) {
    while (finished_under[k] != k) k = finished_under[k] = finished_under[finished_under[k]];
    return k;
  };
  // Each row's subtree adds one at its leaves, and takes one off where two of its branches meet
  // and above its root. The sum over a column's descendants is then its count.
  for (const Index k : sequence) {
    if (post.first[k] == post.number[k]) ++count[k];
    graph.for_each_neighbor(k, [&](Index i) {
      if (i <= k) return;
      const Index previous = last_leaf[i];
      if (previous >= 0 && post.number[previous] >= post.first[k]) return;
      ++count[k];
      if (previous >= 0) --count[lowest_unfinished_ancestor(previous)];
      last_leaf[i] = k;
    });
    if (parent[k] < 0) continue;
    count[parent[k]] += count[k] - 1;
    finished_under[k] = parent[k];
  }
  for (Index& own : count) --own;
  return count;
}

}  // namespace

// Measured against the sparse kernels, on factors of all families, with dense kernels for AVX2.
double FactorSize::factor_work() const {
  return tuning::kFactorEntryWork * entries + products / tuning::kProductsAnOperation;
}

double FactorSize::solve_work() const { return 1.4 * entries; }

double FactorSize::iteration_work() const {
  return factor_work() + tuning::kSolvesAnIteration * solve_work();
}

FactorSize dense_factor_size(double order) {
  return {.entries = order * order / 2, .products = order * order * order / 6};
}

FactorSize factor_size(std::span<const Index> counts) {
  FactorSize size;
  for (const double count : counts) {
    size.entries += count;
    size.products += count * (count + 1) / 2;
  }
  return size;
}

Elimination eliminate(const Graph& graph, std::span<const Index> order, Index movable) {
  const Ordered ordered(graph, order);
  const std::vector<Index> parent = elimination_tree(ordered);
  const Postorder post = postorder(parent);
  std::vector<Index> sequence = inverse_permutation(post.number);
  const std::vector<Index> count = column_counts(ordered, parent, post, sequence);

  std::erase_if(sequence, [&](Index k) { return k >= movable; });
  for (Index k = movable; k < graph.size(); ++k) sequence.push_back(k);
  const std::vector<Index> place = inverse_permutation(sequence);
  Elimination result;
  for (const Index k : sequence) {
    result.order.push_back(order[k]);
    result.parent.push_back(parent[k] < 0 ? -1 : place[parent[k]]);
    result.count.push_back(count[k]);
  }
  return result;
}

}  // namespace ritzlp
