#include "tree/dissected_form.hpp"

#include <algorithm>
#include <utility>

#include "model/matrix.hpp"

namespace ritzlp {

DissectedForm::DissectedForm(StandardForm form, Linking linking, int ranks)
    : form_(std::move(form)), rows_(form_.a.rows), linking_(std::move(linking)), columns_(ranks) {
  if (linking_.draft && separates(*linking_.draft, form_.a, linking_.columns)) {
    dissection_ = std::move(*linking_.draft);
  } else {
    dissection_ = dissect(ranks > 1 ? bordered_graph(form_.a, linking_) : Graph{},
                          ranks > 1 ? vertex_weights(form_.a, linking_.columns)
                                    : std::vector<Index>(rows_ + linking_.columns.size(), 1),
                          ranks);
  }
  take_out_linking();

  local_row_.resize(vertices());
  node_of_ = dissection_.node_of_vertices();
  for (Dissection::Node& node : dissection_.nodes) {
    // The dense kernels work on runs of pivots of one sign.
    std::stable_partition(node.rows.begin(), node.rows.end(), [&](Index v) { return v < rows_; });
  }
  std::vector<int> rank = assign_columns(dissection_, form_.a);
  for (Index k = 0; k < linking_columns(); ++k) {
    rank[linking_.columns[k]] = dissection_.nodes[node_of_[rows_ + k]].first;
  }
  for (Index j = 0; j < form_.a.columns(); ++j) columns_[rank[j]].push_back(j);
}

void DissectedForm::take_out_linking() {
  if (linking_.columns.empty()) return;
  SparseMatrix rest;
  rest.rows = links_.rows = rows_ + static_cast<Index>(linking_.columns.size());
  auto next = linking_.columns.begin();
  for (Index j = 0; j < form_.a.columns(); ++j) {
    const bool links = next != linking_.columns.end() && *next == j;
    copy_column(form_.a, j, links ? links_ : rest);
    if (!links) continue;
    rest.end_column();
    ++next;
  }
  form_.a = std::move(rest);
  form_.b.resize(form_.a.rows, 0.0);
}

LocalForm DissectedForm::cut(int rank) {
  LocalForm share;
  for (int k = dissection_.leaf[rank]; k >= 0; k = dissection_.nodes[k].parent) {
    const Dissection::Node& node = dissection_.nodes[k];
    share.level_size.push_back(static_cast<Index>(node.rows.size()));
    for (const Index i : node.rows) {
      local_row_[i] = share.form.a.rows++;
      share.global_row.push_back(i);
      share.form.b.push_back(node.first == rank ? form_.b[i] : 0);
    }
  }
  share.global_column = std::move(columns_[rank]);
  for (const Index j : share.global_column) {
    copy_column(form_.a, j, share.form.a);
    share.form.c.push_back(form_.c[j]);
    share.form.set_last_curvature(form_.curvature(j));
    share.form.upper.push_back(form_.upper[j]);
    share.form.kind.push_back(form_.kind[j]);
  }
  for (Index& i : share.form.a.index) i = local_row_[i];
  cut_linking(rank, share);
  // The order of the whole serves each interior about as well as one of its own would.
  for (const Index v : linking_.order) {
    if (node_of_[v] == dissection_.leaf[rank]) share.interior_order.push_back(local_row_[v]);
  }
  return share;
}

// An entry goes to the owner of the lower of its two ends, which sees the other.
void DissectedForm::cut_linking(int rank, LocalForm& share) const {
  share.link_entries.rows = share.form.a.rows;
  for (const Index v : share.global_row) {
    if (v < rows_) continue;
    const Index k = v - rows_;
    const auto add = [&](const SparseMatrix& entries, Index first_vertex) {
      for (Offset p = entries.start[k]; p < entries.start[k + 1]; ++p) {
        const Index i = first_vertex + entries.index[p];
        if (dissection_.nodes[std::max(node_of_[i], node_of_[v])].first != rank) continue;
        share.link_entries.push(local_row_[i], entries.value[p]);
      }
    };
    add(links_, 0);
    if (k < linking_.coupling.columns()) add(linking_.coupling, rows_);
    share.link_entries.end_column();
    const auto place = std::ranges::lower_bound(share.global_column, linking_.columns[k]);
    share.link_column.push_back(static_cast<Index>(place - share.global_column.begin()));
  }
}

}  // namespace ritzlp
