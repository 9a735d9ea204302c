// Rank 0 dissects the rows and cuts the form into shares; each rank then orders its own.
#include <fmt/core.h>

#include <algorithm>

#include "model/matrix.hpp"
#include "parallel/distributed_lp.hpp"
#include "parallel/partition.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

void describe(Team& team, const Partition& partition) {
  const Dissection& dissection = partition.dissection();
  if (partition.linking_columns() > 0) {
    team.say(fmt::format("Linking columns: {}", partition.linking_columns()));
  }
  if (team.size() == 1 || partition.vertices() == 0) return;
  team.say(fmt::format("Partition: {} ranks, {} border rows ({:.1f}%)", team.size(),
                       dissection.border_rows,
                       100.0 * dissection.border_rows / partition.vertices()));
  if (dissection.factor_ranks < team.size()) {
    team.say(fmt::format("The rows do not separate further: {} of {} ranks hold the factor",
                         dissection.factor_ranks, team.size()));
  }
}

std::vector<Index> linking_vertices(const Share& share, Index total_rows) {
  std::vector<Index> vertices = index_range(0, share.form.a.rows);
  std::erase_if(vertices, [&](Index v) { return share.global_row[v] < total_rows; });
  return vertices;
}

// This rank's part of K's graph. An entry of a linking column is an edge, as a column of two is.
Graph graph_of(const Share& share, std::span<const Index> link_vertex) {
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

void order_rows(Share& share, DistributedLp& lp) {
  SparseMatrix& a = share.form.a;
  const std::vector<Index> link_vertex = linking_vertices(share, lp.total_rows);
  std::vector<Index> order = std::move(share.interior_order);
  if (order.empty())
    order = minimum_degree_order(graph_of(share, link_vertex), share.level_size[0]);
  for (Index i = share.level_size[0]; i < a.rows; ++i) order.push_back(i);
  const std::vector<Index> number = inverse_permutation(order);
  for (const Index i : order) {
    lp.global_row.push_back(share.global_row[i]);
    lp.b.push_back(share.form.b[i]);
  }
  for (Index& i : a.index) i = number[i];
  a = transpose(transpose(a));

  std::vector<Index> links = index_range(0, static_cast<Index>(link_vertex.size()));
  sort_by_key(links, a.rows, [&](Index k) { return number[link_vertex[k]]; });
  lp.linking.entries.rows = a.rows;
  for (const Index k : links) {
    lp.linking.vertex.push_back(number[link_vertex[k]]);
    copy_column(share.link_entries, k, lp.linking.entries);
    if (lp.linking.vertex.back() >= lp.tree.owned()) continue;
    // This is its place in the share, which order_columns() turns into the final one.
    const auto place = std::ranges::lower_bound(share.global_column, share.link_column[k]);
    lp.linking.column.push_back(static_cast<Index>(place - share.global_column.begin()));
  }
  for (Index& i : lp.linking.entries.index) i = number[i];
}

// Equal lengths side by side make loops over the columns predictable, and nearby rows keep them in
// the cache.
void order_columns(const Share& share, DistributedLp& lp) {
  const StandardForm& form = share.form;
  const SparseMatrix& a = form.a;
  std::vector<Index> order = index_range(0, a.columns());
  sort_by_key(order, a.rows + 1,
              [&](Index j) { return a.length(j) > 0 ? a.index[a.start[j]] : 0; });
  sort_by_key(order, a.rows + 1, [&](Index j) { return a.length(j); });
  sort_by_key(order, 3, [&](Index j) { return static_cast<Index>(form.kind[j]); });
  lp.a.rows = a.rows;
  lp.a.start.reserve(a.start.size());
  lp.a.index.reserve(a.nonzeros());
  lp.a.value.reserve(a.nonzeros());
  for (const Index j : order) {
    copy_column(a, j, lp.a);
    lp.c.push_back(form.c[j]);
    lp.global_column.push_back(share.global_column[j]);
    if (form.kind[j] == ColumnKind::kNonnegative) ++lp.boxed_begin;
    if (form.kind[j] == ColumnKind::kBoxed) lp.upper.push_back(form.upper[j]);
  }
  lp.free_begin = lp.boxed_begin + static_cast<Index>(lp.upper.size());
  const std::vector<Index> number = inverse_permutation(order);
  for (Index& j : lp.linking.column) j = number[j];
}

}  // namespace

DistributedLp distribute(Team& team, StandardForm form, Linking (*choose)(const SparseMatrix&)) {
  const Profile::Scope scope(team.profile(), Phase::kPartition);
  struct {
    Index rows, columns, linking;
    ObjectiveMap objective;
  } whole{form.a.rows, form.a.columns(), 0, form.objective};

  std::optional<Partition> partition;
  team.on_root([&] {
    Linking linking = choose != nullptr ? choose(form.a) : Linking{};
    whole.linking = static_cast<Index>(linking.columns.size());
    describe(team, partition.emplace(std::move(form), std::move(linking), team.size()));
  });
  team.broadcast(whole);
  Share share;
  if (partition) {
    for (int rank = team.size() - 1; rank > 0; --rank) {
      partition->cut(rank).for_each_part([&](const auto& part) { team.send(part, rank); });
    }
    share = partition->cut(0);
    partition.reset();
  } else {
    share.for_each_part([&](auto& part) { team.receive(part, 0); });
  }

  DistributedLp lp(RowTree(team, share.level_size));
  lp.total_rows = whole.rows;
  lp.total_columns = whole.columns;
  lp.linking.total = whole.linking;
  lp.objective = whole.objective;
  team.together([&] {
    order_rows(share, lp);
    order_columns(share, lp);
  });
  return lp;
}

}  // namespace ritzlp
