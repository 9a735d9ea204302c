#include "tree/local_form.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/matrix.hpp"
#include "ordering/elimination.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

void describe(const DistributedLp& lp) {
  Team& team = lp.team();
  const RowTree& tree = lp.tree;
  if (!lp.linking.empty()) team.say(fmt::format("Linking columns: {}", lp.linking.total));
  const double vertices = 1.0 * lp.total_rows + lp.linking.total;
  if (team.size() == 1 || vertices == 0) return;
  const double border = team.sum(tree.owned() - tree.end(0));
  team.say(fmt::format("Partition: {} ranks, {:.0f} border rows ({:.1f}%)", team.size(), border,
                       100 * border / vertices));
  const double busy = team.sum(tree.owned() > 0 ? 1 : 0);
  if (busy < team.size()) {
    team.say(fmt::format("The rows do not separate further: {:.0f} of {} ranks hold the factor",
                         busy, team.size()));
  }
}

std::vector<Index> linking_vertices(const LocalForm& share, Index total_rows) {
  std::vector<Index> vertices = index_range(0, share.form.a.rows);
  std::erase_if(vertices, [&](Index v) { return share.global_row[v] < total_rows; });
  return vertices;
}

// This rank's part of K's graph. An entry of a linking column is an edge, as a column of two is.
Graph graph_of(const LocalForm& share, std::span<const Index> link_vertex) {
  if (link_vertex.empty()) return row_graph(share.form.a);
  SparseMatrix edges = share.form.a;
  const SparseMatrix& links = share.link_entries;
  for (Index k = 0; k < links.columns(); ++k) {
    for (Offset p = links.start[k]; p < links.start[k + 1]; ++p) {
      edges.push(links.index[p], 1);
      edges.push(link_vertex[k], 1);
      edges.end_column();
    }
  }
  return row_graph(edges);
}

void order_rows(LocalForm& share, DistributedLp& lp) {
  SparseMatrix& a = share.form.a;
  const std::vector<Index> link_vertex = linking_vertices(share, lp.total_rows);
  std::vector<Index> order = std::move(share.interior_order);
  if (order.empty()) {
    const Graph graph = graph_of(share, link_vertex);
    order = minimum_degree_order(graph, share.level_size[0]);
    for (Index i = share.level_size[0]; i < a.rows; ++i) order.push_back(i);
    // Subtrees side by side keep a column's rows near each other.
    order = eliminate(graph, order, share.level_size[0]).order;
  }
  for (auto i = static_cast<Index>(order.size()); i < a.rows; ++i) order.push_back(i);
  const std::vector<Index> number = inverse_permutation(order);
  for (const Index i : order) {
    lp.global_row.push_back(share.global_row[i]);
    lp.b.push_back(share.form.b[i]);
  }
  for (Index& i : a.index) i = number[i];
  a = transpose(transpose(a));

  std::vector<Index> links = index_range(0, static_cast<Index>(link_vertex.size()));
  sort_by_key(links, a.rows, [&](Index k) { return number[link_vertex[k]]; });
  lp.linking.entries.rows = lp.linking.coupling.rows = a.rows;
  for (const Index k : links) {
    lp.linking.vertex.push_back(number[link_vertex[k]]);
    const SparseMatrix& given = share.link_entries;
    for (Offset p = given.start[k]; p < given.start[k + 1]; ++p) {
      const bool is_row = share.global_row[given.index[p]] < lp.total_rows;
      (is_row ? lp.linking.entries : lp.linking.coupling)
          .push(number[given.index[p]], given.value[p]);
    }
    lp.linking.entries.end_column();
    lp.linking.coupling.end_column();
    if (lp.linking.vertex.back() >= lp.tree.owned()) continue;
    // This is its place in the share, which order_columns() turns into the final one.
    lp.linking.column.push_back(share.link_column[k]);
  }
}

// Cuts a short stretch of the order into hands, and deals from each in turn.
void deal_out(std::span<Index> stretch) {
  constexpr std::size_t kHands = 8;
  const std::vector<Index> before(stretch.begin(), stretch.end());
  const std::size_t hand = (before.size() + kHands - 1) / kHands;
  auto next = stretch.begin();
  for (std::size_t first = 0; first < hand; ++first) {
    for (std::size_t k = first; k < before.size(); k += hand) *next++ = before[k];
  }
}

// Equal lengths side by side make loops over the columns predictable, and nearby rows keep them in
// the cache. But a column that adds to the same row as the one before it must wait for that sum, so
// neighbours are moved a little apart.
void order_columns(const LocalForm& share, DistributedLp& lp) {
  const StandardForm& form = share.form;
  const SparseMatrix& a = form.a;
  std::vector<Index> order = index_range(0, a.columns());
  sort_by_key(order, a.rows + 1,
              [&](Index j) { return a.length(j) > 0 ? a.index[a.start[j]] : 0; });
  sort_by_key(order, a.rows + 1, [&](Index j) { return a.length(j); });
  sort_by_key(order, 3, [&](Index j) { return static_cast<Index>(form.kind[j]); });
  for (auto first = order.begin(); first != order.end();) {
    constexpr std::ptrdiff_t kStretch = 512;
    const auto differs = [&](Index j) {
      return a.length(j) != a.length(*first) || form.kind[j] != form.kind[*first];
    };
    const auto last = std::find_if(first, first + std::min(kStretch, order.end() - first), differs);
    deal_out({first, last});
    first = last;
  }
  lp.a.rows = a.rows;
  lp.a.start.reserve(a.start.size());
  lp.a.index.reserve(a.nonzeros());
  lp.a.value.reserve(a.nonzeros());
  for (const Index j : order) {
    copy_column(a, j, lp.a);
    lp.c.push_back(form.c[j]);
    if (lp.objective.is_quadratic) lp.q.push_back(form.curvature(j));
    lp.global_column.push_back(share.global_column[j]);
    if (form.kind[j] == ColumnKind::kNonnegative) ++lp.boxed_begin;
    if (form.kind[j] == ColumnKind::kBoxed) lp.upper.push_back(form.upper[j]);
  }
  lp.runs = runs_of(lp.a);
  lp.free_begin = lp.boxed_begin + static_cast<Index>(lp.upper.size());
  const std::vector<Index> number = inverse_permutation(order);
  for (Index& j : lp.linking.column) j = number[j];
}

}  // namespace

DistributedLp settle(Team& team, LocalForm share, const FormOutline& outline) {
  DistributedLp lp(RowTree(team, share.level_size), outline.rows, outline.columns);
  lp.linking.total = outline.linking_columns;
  lp.objective = outline.objective;
  describe(lp);
  team.together([&] {
    order_rows(share, lp);
    order_columns(share, lp);
  });
  lp.linking.is_coupled =
      lp.objective.is_quadratic && team.max(lp.linking.coupling.nonzeros() > 0 ? 1 : 0) > 0;
  return lp;
}

}  // namespace ritzlp
