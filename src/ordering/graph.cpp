#include "ordering/graph.hpp"

#include <camd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <type_traits>

#include "model/matrix.hpp"
#include "ordering/parameters.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

template <class Int, class Camd>
std::vector<Index> order_by_camd(const Camd& camd, const Graph& graph, Index pivots,
                                 double* control) {
  const std::vector<Int> start(graph.start.begin(), graph.start.end());
  std::vector<Int> group(graph.size(), 1), order(graph.size()), wide;
  std::fill_n(group.begin(), pivots, 0);
  const Int* neighbor = nullptr;
  if constexpr (std::is_same_v<Int, Index>) {
    neighbor = graph.neighbor.data();
  } else {
    wide.assign(graph.neighbor.begin(), graph.neighbor.end());
    neighbor = wide.data();
  }
  const auto status =
      camd(graph.size(), start.data(), neighbor, order.data(), control, nullptr, group.data());
  if (status == CAMD_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status < 0) throw RuntimeError("CAMD refused the graph of A A'");
  // CAMD puts dense vertices last, whatever their group.
  std::erase_if(order, [&](Int v) { return v >= pivots; });
  return {order.begin(), order.end()};
}

}  // namespace

Graph row_graph(const SparseMatrix& a, std::span<const Index> linking) {
  const SparseMatrix rows = transpose(a);
  std::vector<Index> vertex(a.columns(), -1);
  for (Index k = 0; k < std::ssize(linking); ++k) vertex[linking[k]] = a.rows + k;
  Graph graph;
  graph.start.reserve(static_cast<std::size_t>(a.rows) + 1);
  std::vector<Index> seen(a.rows, -1), list(static_cast<std::size_t>(a.rows) + 1);
  for (Index i = 0; i < a.rows; ++i) {
    Index count = 0;
    seen[i] = i;
    for (Offset p = rows.start[i]; p < rows.start[i + 1]; ++p) {
      const Index j = rows.index[p];
      if (vertex[j] >= 0) {
        graph.neighbor.push_back(vertex[j]);
        continue;
      }
      for (Offset q = a.start[j]; q < a.start[j + 1]; ++q) {
        const Index k = list[count] = a.index[q];
        count += seen[k] != i ? 1 : 0;
        seen[k] = i;
      }
    }
    graph.neighbor.insert(graph.neighbor.end(), list.begin(), list.begin() + count);
    graph.start.push_back(static_cast<Offset>(graph.neighbor.size()));
  }
  for (const Index j : linking) {
    graph.neighbor.insert(graph.neighbor.end(), a.index.begin() + a.start[j],
                          a.index.begin() + a.start[j + 1]);
    graph.start.push_back(static_cast<Offset>(graph.neighbor.size()));
  }
  return graph;
}

Graph symmetric_graph(std::span<const SparseMatrix* const> triangles) {
  const auto for_each_edge = [&](const auto& visit) {
    for (const SparseMatrix* part : triangles) {
      for (Index j = 0; j < part->columns(); ++j) {
        for (Offset p = part->start[j]; p < part->start[j + 1]; ++p) {
          visit(part->index[p], j);
          visit(j, part->index[p]);
        }
      }
    }
  };
  Graph graph;
  graph.start.assign(static_cast<std::size_t>(triangles.front()->rows) + 1, 0);
  for_each_edge([&](Index from, Index /*to*/) { ++graph.start[from + 1]; });
  std::partial_sum(graph.start.begin(), graph.start.end(), graph.start.begin());
  graph.neighbor.resize(graph.start.back());
  std::vector<Offset> next(graph.start);
  for_each_edge([&](Index from, Index to) { graph.neighbor[next[from]++] = to; });
  return graph;
}

Graph induced_subgraph(const Graph& graph, std::span<const Index> vertices) {
  std::vector<Index> number(graph.size(), -1);
  for (std::size_t k = 0; k < vertices.size(); ++k) number[vertices[k]] = static_cast<Index>(k);
  Graph part;
  for (const Index v : vertices) {
    for (Offset p = graph.start[v]; p < graph.start[v + 1]; ++p) {
      if (number[graph.neighbor[p]] >= 0) part.neighbor.push_back(number[graph.neighbor[p]]);
    }
    part.start.push_back(static_cast<Offset>(part.neighbor.size()));
  }
  return part;
}

// Left in, they would be rescanned at every step.
double dense_degree(const Graph& graph) {
  const double mean = static_cast<double>(graph.neighbor.size()) / std::max(1, graph.size());
  return std::max(tuning::kLeastDenseDegree, tuning::kDenseOverMean * mean);
}

std::vector<Index> minimum_degree_order(const Graph& graph, Index pivots, bool always_wide) {
  if (pivots < 2 || graph.neighbor.empty()) return index_range(0, pivots);
  std::array<double, CAMD_CONTROL> control{};
  camd_defaults(control.data());
  control[CAMD_DENSE] =
      std::min(control[CAMD_DENSE], dense_degree(graph) / std::sqrt(graph.size()));
  return !always_wide && fits_indices<int>(graph)
             ? order_by_camd<int>(camd_order, graph, pivots, control.data())
             : order_by_camd<SuiteSparse_long>(camd_l_order, graph, pivots, control.data());
}

}  // namespace ritzlp
