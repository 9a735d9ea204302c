// The blocks stay where they are. Only the records of their vertices travel, each to the owner of
// its node, who orders them and tells the ranks below.
#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "model/matrix.hpp"
#include "ordering/parameters.hpp"
#include "sparse/numbering.hpp"
#include "sparse/sort.hpp"
#include "tree/local_form.hpp"
#include "tree/ownership.hpp"
#include "tree/rank_tree.hpp"

namespace ritzlp {
namespace {

// A row or a linking column.
struct Vertex {
  Index global;
  int level;
  double datum;  // a row's b, or a column's cost
  double curvature = 0, upper = 0;
  Index global_column = -1;
  ColumnKind kind = ColumnKind::kFree;
};

struct Edge {
  Index from, to;
};

std::vector<double> consecutive(Offset first, Index count) {
  std::vector<double> numbers(count);
  std::iota(numbers.begin(), numbers.end(), static_cast<double>(first));
  return numbers;
}

// Moves the ascending columns of `a` to the end of `taken`, and leaves them empty.
void take_columns(SparseMatrix& a, std::span<const Index> columns, SparseMatrix& taken) {
  if (columns.empty()) return;
  SparseMatrix rest;
  rest.rows = a.rows;
  auto next = columns.begin();
  for (Index j = 0; j < a.columns(); ++j) {
    const bool is_taken = next != columns.end() && *next == j;
    copy_column(a, j, is_taken ? taken : rest);
    if (!is_taken) continue;
    rest.end_column();
    ++next;
  }
  a = std::move(rest);
}

// The block's vertices are its rows, its shared columns, and then its other linking columns.
class Distributor {
 public:
  Distributor(Team& team, StandardForm form, const Ownership& block)
      : team_(team),
        tree_(team.size()),
        form_(std::move(form)),
        block_(block),
        peers_(block.peers()),
        rows_(form_.a.rows),
        outline_{Ranges(team, block.own_rows()), Ranges(team, block.own_columns()), 0,
                 form_.objective} {}

  const FormOutline& outline() const { return outline_; }

  LocalForm run() {
    team_.together([&] { take_out_linking(); });
    number_vertices();
    find_nodes();
    join_large_separators();
    std::vector<Vertex> owned = send_vertices();
    order_separators(owned);
    return make_share(owned);
  }

 private:
  Index vertices() const { return rows_ + static_cast<Index>(linking_.size()); }
  bool owns(Index v) const {
    return v < rows_ ? peers_.owns_row(v) : peers_.owns_column(v - rows_);
  }
  bool is_interior(Index v) const { return tree_[node_[v]].level == 0; }

  void take_out_linking() {
    linking_.assign(block_.shared_columns().begin(), block_.shared_columns().end());
    take_columns(form_.a, linking_, links_);
    const std::vector<Index> chosen = choose_linking(form_.a).columns;
    take_columns(form_.a, chosen, links_);
    linking_.insert(linking_.end(), chosen.begin(), chosen.end());
  }

  void number_vertices() {
    const int rank = team_.rank();
    Index own_links = 0;
    for (Index v = rows_; v < vertices(); ++v) own_links += owns(v) ? 1 : 0;
    const Ranges links(team_, own_links);
    team_.together([&] {
      constexpr Offset kMost = std::numeric_limits<Index>::max() - 1;
      if (std::max(outline_.rows.total() + links.total(), outline_.columns.total()) <= kMost)
        return;
      throw RuntimeError("with its slacks, the model has more than 2,147,483,646 rows or columns");
    });
    outline_.linking_columns = static_cast<Index>(links.total());

    std::vector<double> numbers =
        block_.all_rows(consecutive(outline_.rows.begin(rank), block_.own_rows()));
    auto next = static_cast<double>(outline_.rows.total() + links.begin(rank));
    for (Index v = rows_; v < vertices(); ++v) numbers.push_back(owns(v) ? next++ : 0);
    peers_.combine_columns(std::span(numbers).subspan(rows_), Combine::kSum);
    global_.assign(numbers.begin(), numbers.end());
    numbers = block_.all_columns(consecutive(outline_.columns.begin(rank), block_.own_columns()));
    global_column_.assign(numbers.begin(), numbers.end());
  }

  // A vertex lies above the ranks that have entries in it. One without any stays with its owner.
  void find_nodes() {
    std::vector<double> first(vertices(), team_.size()), last(vertices(), -1);
    const auto touch = [&](Index v) { first[v] = last[v] = team_.rank(); };
    for (const Index i : form_.a.index) touch(i);
    for (const Index i : links_.index) touch(i);
    for (Index k = 0; k < links_.columns(); ++k) {
      if (links_.length(k) > 0) touch(rows_ + k);
    }
    for (const auto& [ends, how] :
         {std::pair(std::span(first), Combine::kMin), std::pair(std::span(last), Combine::kMax)}) {
      peers_.combine_rows(ends, how);
      peers_.combine_columns(ends.subspan(rows_), how);
    }
    for (Index v = 0; v < vertices(); ++v) {
      node_.push_back(last[v] < 0
                          ? tree_.leaf(team_.rank())
                          : tree_.above(static_cast<int>(first[v]), static_cast<int>(last[v])));
    }
  }

  // As in dissect(), a separator that is much of its part takes in the rest.
  void join_large_separators() {
    std::vector<double> size(tree_.size(), 0.0);
    for (Index v = 0; v < vertices(); ++v) size[node_[v]] += owns(v) ? 1 : 0;
    team_.reduce(size, MPI_SUM);
    std::vector<double> part = size;
    for (int node = tree_.size() - 1; node > 0; --node) part[tree_[node].parent] += part[node];
    std::vector<int> joined(tree_.size(), -1);
    for (int node = 0; node < tree_.size(); ++node) {
      if (node > 0) joined[node] = joined[tree_[node].parent];
      if (joined[node] < 0 && size[node] > tuning::kLargestSeparator * part[node])
        joined[node] = node;
    }
    for (int& node : node_) node = joined[node] < 0 ? node : joined[node];
  }

  // Returns the vertices of this rank's nodes, level by level.
  std::vector<Vertex> send_vertices() const {
    std::vector<Vertex> records;
    std::vector<int> owner;
    for (Index v = 0; v < vertices(); ++v) {
      if (!owns(v)) continue;
      const RankTree::Node& node = tree_[node_[v]];
      owner.push_back(node.first);
      if (v < rows_) {
        records.push_back({global_[v], node.level, form_.b[v]});
        continue;
      }
      const Index j = linking_[v - rows_];
      records.push_back({global_[v], node.level, form_.c[j], form_.curvature(j), form_.upper[j],
                         global_column_[j], form_.kind[j]});
    }
    records = Route(team_, owner).forward(records);
    std::ranges::stable_sort(records, {}, &Vertex::level);
    return records;
  }

  // Returns the edges of K's graph within the separators that this rank owns, some more than once.
  std::vector<Edge> send_edges() const {
    std::vector<Edge> edges;
    std::vector<int> owner;
    const auto add = [&](Index u, Index v) {
      if (node_[u] != node_[v] || is_interior(u)) return;
      edges.push_back({global_[u], global_[v]});
      owner.push_back(tree_[node_[u]].first);
    };
    team_.together([&] {
      SparseMatrix border = form_.a;
      std::vector<Index> number = index_range(0, rows_);
      for (Index& i : number) i = is_interior(i) ? -1 : i;
      renumber_rows(border, number, rows_);
      const Graph graph = row_graph(border);
      for (Index u = 0; u < rows_; ++u) {
        for (const Index v : graph.neighbors(u)) {
          if (u < v) add(u, v);
        }
      }
      for (Index k = 0; k < links_.columns(); ++k) {
        for (Offset p = links_.start[k]; p < links_.start[k + 1]; ++p)
          add(links_.index[p], rows_ + k);
      }
    });
    return Route(team_, owner).forward(edges);
  }

  // No edge joins two separators, so one order serves for all.
  void order_separators(std::vector<Vertex>& owned) const {
    const std::vector<Edge> edges = send_edges();
    team_.together([&] {
      const std::span<Vertex> border(std::ranges::upper_bound(owned, 0, {}, &Vertex::level),
                                     owned.end());
      Numbering number;
      for (const Vertex& vertex : border) number(vertex.global);
      SparseMatrix pairs;
      pairs.rows = number.size();
      for (const auto& [from, to] : edges) {
        pairs.push(number.find(from), 1);
        pairs.push(number.find(to), 1);
        pairs.end_column();
      }
      const std::vector<Vertex> before(border.begin(), border.end());
      std::ranges::transform(minimum_degree_order(row_graph(pairs), pairs.rows), border.begin(),
                             [&](Index k) { return before[k]; });
      // The dense kernels work on runs of pivots of one sign.
      std::ranges::stable_sort(border, {}, [](const Vertex& vertex) {
        return std::pair(vertex.level, vertex.global_column >= 0);
      });
    });
  }

  // Adds the nodes above the owned ones, and passes the path on.
  void learn_path(LocalForm& share) const {
    int top = tree_.leaf(team_.rank());
    while (top > 0 && tree_[tree_[top].parent].first == team_.rank()) top = tree_[top].parent;
    share.level_size.resize(tree_[top].level + 1, 0);
    for (std::vector<Index>* list : {&share.level_size, &share.global_row}) {
      std::vector<Index> above;
      if (top > 0) team_.receive(above, tree_[tree_[top].parent].first);
      list->insert(list->end(), above.begin(), above.end());
    }
    const std::span<const Index> sizes = share.level_size, rows = share.global_row;
    for (int node = top; tree_[node].level > 0; ++node) {
      const int level = tree_[node].level, child = middle_rank(tree_[node].first, tree_[node].last);
      team_.send(sizes.subspan(level), child);
      team_.send(rows.subspan(std::accumulate(sizes.begin(), sizes.begin() + level, 0)), child);
    }
  }

  LocalForm make_share(std::span<const Vertex> owned) {
    LocalForm share;
    for (const Vertex& vertex : owned) {
      share.level_size.resize(vertex.level + 1, 0);
      ++share.level_size.back();
      share.global_row.push_back(vertex.global);
      share.form.b.push_back(vertex.global_column < 0 ? vertex.datum : 0);
    }
    learn_path(share);
    share.form.b.resize(share.global_row.size(), 0.0);
    Numbering path;
    for (const Index global : share.global_row) path(global);
    // A vertex that is not on the path has no entry here.
    std::vector<Index> number(vertices());
    std::ranges::transform(global_, number.begin(),
                           [&](Index global) { return path.find(global); });
    renumber_rows(form_.a, number, path.size());
    renumber_rows(links_, number, path.size());
    add_plain_columns(share);
    add_linking_columns(share, owned, std::span(number).subspan(rows_));
    return share;
  }

  static void add_column(LocalForm& share, Index global, double cost, double curvature,
                         double upper, ColumnKind kind) {
    share.global_column.push_back(global);
    share.form.c.push_back(cost);
    share.form.set_last_curvature(curvature);
    share.form.upper.push_back(upper);
    share.form.kind.push_back(kind);
  }

  void add_plain_columns(LocalForm& share) {
    std::vector<char> is_linking(form_.a.columns(), 0);
    for (const Index j : linking_) is_linking[j] = 1;
    std::vector<Offset> start{0};
    for (Index j = 0; j < form_.a.columns(); ++j) {
      if (is_linking[j] != 0) continue;
      start.push_back(form_.a.start[j + 1]);
      add_column(share, global_column_[j], form_.c[j], form_.curvature(j), form_.upper[j],
                 form_.kind[j]);
    }
    share.form.a = std::move(form_.a);
    share.form.a.start = std::move(start);
  }

  // `place` is that of each of the block's linking columns on the path, or -1.
  void add_linking_columns(LocalForm& share, std::span<const Vertex> owned,
                           std::span<const Index> place) const {
    std::vector<Index> source(share.global_row.size(), -1);
    for (Index k = 0; k < links_.columns(); ++k) {
      if (place[k] >= 0) source[place[k]] = k;
    }
    share.link_entries.rows = links_.rows;
    for (Index v = 0; v < std::ssize(source); ++v) {
      if (share.global_row[v] < outline_.rows.total()) continue;
      if (source[v] >= 0) {
        copy_column(links_, source[v], share.link_entries);
      } else {
        share.link_entries.end_column();
      }
      share.link_column.push_back(share.form.a.columns());
      if (v >= std::ssize(owned)) continue;
      add_column(share, owned[v].global_column, owned[v].datum, owned[v].curvature, owned[v].upper,
                 owned[v].kind);
      share.form.a.end_column();
    }
  }

  Team& team_;
  RankTree tree_;
  StandardForm form_;
  const Ownership& block_;
  const Peers& peers_;
  Index rows_;
  FormOutline outline_;
  std::vector<Index> linking_;  // the form's column of each linking vertex
  SparseMatrix links_;          // and its entries
  std::vector<Index> global_, global_column_;
  std::vector<int> node_;  // by vertex
};

}  // namespace

DistributedLp distribute_blocks(Team& team, StandardForm form, const Ownership& block) {
  const Profile::Scope scope(team.profile(), Phase::kPartition);
  Distributor distributor(team, std::move(form), block);
  LocalForm share = distributor.run();
  return settle(team, std::move(share), distributor.outline());
}

}  // namespace ritzlp
