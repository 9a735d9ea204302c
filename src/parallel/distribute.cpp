// Rank 0 dissects the rows and cuts the form into shares; each rank then orders its own.
#include <fmt/core.h>

#include <algorithm>

#include "model/matrix.hpp"
#include "parallel/distributed_lp.hpp"
#include "sparse/dissection.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

struct Share {
  StandardForm form;
  std::vector<Index> level_size, global_row, global_column;

  template <class Transfer>
  void for_each_part(const Transfer& transfer) {
    transfer(form.a);
    transfer(form.b);
    transfer(form.c);
    transfer(form.upper);
    transfer(form.kind);
    transfer(level_size);
    transfer(global_row);
    transfer(global_column);
  }
};

class Partition {
 public:
  Partition(const StandardForm& form, int ranks) : columns_(ranks), local_row_(form.a.rows) {
    std::vector<Index> weight(form.a.rows, 1);
    for (const Index i : form.a.index) ++weight[i];
    dissection_ = dissect(ranks > 1 ? row_graph(form.a) : Graph{}, weight, ranks);
    const std::vector<int> rank = assign_columns(dissection_, form.a);
    for (Index j = 0; j < form.a.columns(); ++j) columns_[rank[j]].push_back(j);
  }

  const Dissection& dissection() const { return dissection_; }

  Share cut(const StandardForm& form, int rank) {
    Share share;
    for (int k = dissection_.leaf[rank]; k >= 0; k = dissection_.nodes[k].parent) {
      const Dissection::Node& node = dissection_.nodes[k];
      share.level_size.push_back(static_cast<Index>(node.rows.size()));
      for (const Index i : node.rows) {
        local_row_[i] = share.form.a.rows++;
        share.global_row.push_back(i);
        share.form.b.push_back(node.first == rank ? form.b[i] : 0);
      }
    }
    share.global_column = std::move(columns_[rank]);
    for (const Index j : share.global_column) {
      copy_column(form.a, j, share.form.a);
      share.form.c.push_back(form.c[j]);
      share.form.upper.push_back(form.upper[j]);
      share.form.kind.push_back(form.kind[j]);
    }
    for (Index& i : share.form.a.index) i = local_row_[i];
    return share;
  }

 private:
  Dissection dissection_;
  std::vector<std::vector<Index>> columns_;
  std::vector<Index> local_row_;
};

void describe(Team& team, const Dissection& dissection, Index rows) {
  if (team.size() == 1 || rows == 0) return;
  team.say(fmt::format("Partition: {} ranks, {} border rows ({:.1f}%)", team.size(),
                       dissection.border_rows, 100.0 * dissection.border_rows / rows));
  if (dissection.factor_ranks < team.size()) {
    team.say(fmt::format("The rows do not separate further: {} of {} ranks hold the factor",
                         dissection.factor_ranks, team.size()));
  }
}

void order_rows(Share& share, DistributedLp& lp) {
  SparseMatrix& a = share.form.a;
  std::vector<Index> order = minimum_degree_order(row_graph(a), share.level_size[0]);
  for (Index i = share.level_size[0]; i < a.rows; ++i) order.push_back(i);
  std::vector<Index> number(a.rows);
  for (Index k = 0; k < a.rows; ++k) {
    number[order[k]] = k;
    lp.global_row.push_back(share.global_row[order[k]]);
    lp.b.push_back(share.form.b[order[k]]);
  }
  for (Index& i : a.index) i = number[i];
  a = transpose(transpose(a));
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
}

}  // namespace

DistributedLp distribute(Team& team, StandardForm form) {
  const Profile::Scope scope(team.profile(), Phase::kPartition);
  struct {
    Index rows, columns;
    ObjectiveMap objective;
  } whole{form.a.rows, form.a.columns(), form.objective};
  team.broadcast(whole);

  std::optional<Partition> partition;
  team.on_root(
      [&] { describe(team, partition.emplace(form, team.size()).dissection(), form.a.rows); });
  Share share;
  if (partition) {
    for (int rank = team.size() - 1; rank > 0; --rank) {
      partition->cut(form, rank).for_each_part([&](const auto& part) { team.send(part, rank); });
    }
    share = partition->cut(form, 0);
    partition.reset();
    form = {};
  } else {
    share.for_each_part([&](auto& part) { team.receive(part, 0); });
  }

  DistributedLp lp{RowTree(team, share.level_size),
                   {},
                   0,
                   0,
                   {},
                   {},
                   {},
                   {},
                   {},
                   whole.rows,
                   whole.columns,
                   whole.objective};
  team.together([&] {
    order_rows(share, lp);
    order_columns(share, lp);
  });
  return lp;
}

}  // namespace ritzlp
