#include "precond/splitting/linked_splitting.hpp"

#include <algorithm>

#include "model/matrix.hpp"

namespace ritzlp {
namespace {

// The place in linking.vertex of the first linking column at `level` or above.
Index first_from(const RowTree& tree, const LinkingColumns& linking, int level) {
  const auto first = std::ranges::lower_bound(linking.vertex, tree.begin(level));
  return static_cast<Index>(first - linking.vertex.begin());
}

// A level keeps its rows. A separator gains one for each linking column in it or above it, which
// joins the copies of the first ranks of its two children.
std::vector<Index> cut_level_sizes(const RowTree& tree, const LinkingColumns& linking) {
  std::vector<Index> sizes(tree.levels());
  for (int level = 0; level < tree.levels(); ++level) {
    const Index first = first_from(tree, linking, level);
    const Index within = first_from(tree, linking, level + 1) - first;
    sizes[level] = tree.end(level) - tree.begin(level) - within;
    if (level > 0) sizes[level] += linking.seen() - first;
  }
  return sizes;
}

}  // namespace

LinkedSplitting::Cut::Cut(const RowTree& whole, const SparseMatrix& a,
                          const LinkingColumns& linking)
    : tree(whole.team(), cut_level_sizes(whole, linking)),
      row(whole.size(), 0),
      copies(whole.size(), 1.0) {
  whole.sum_up(copies.data());
  whole.share_down(copies.data());
  for (const Index v : linking.vertex) row[v] = -1;
  for (int level = 0; level < whole.levels(); ++level) {
    Index next = tree.begin(level);
    for (Index v = whole.begin(level); v < whole.end(level); ++v) row[v] = row[v] < 0 ? -1 : next++;
  }

  const auto push_entries = [&](const SparseMatrix& from, Index j) {
    for (Offset p = from.start[j]; p < from.start[j + 1]; ++p) {
      columns.push(row[from.index[p]], from.value[p]);
    }
  };
  const int joined_levels = std::min(whole.owned_levels() + 1, whole.levels());
  const auto push_copy = [&](Index k) {
    push_entries(linking.entries, k);
    for (int level = 1; level < joined_levels && linking.vertex[k] >= whole.begin(level); ++level) {
      columns.push(tree.end(level) - (linking.seen() - k), level < whole.owned_levels() ? 1 : -1);
    }
  };
  std::vector<Index> link_of(a.columns(), -1);
  for (Index k = 0; k < linking.owned(); ++k) link_of[linking.column[k]] = k;
  columns.rows = tree.size();
  for (Index j = 0; j < a.columns(); ++j) {
    link_of[j] < 0 ? push_entries(a, j) : push_copy(link_of[j]);
    columns.end_column();
  }
  for (Index k = linking.owned(); k < linking.seen(); ++k) {
    push_copy(k);
    columns.end_column();
  }
  columns = transpose(transpose(columns));
}

LinkedSplitting::LinkedSplitting(const RowTree& tree, const SparseMatrix& a,
                                 const LinkingColumns& linking)
    : tree_(tree),
      linking_(linking),
      columns_(a.columns()),
      cut_(linking.empty() ? std::nullopt : std::make_optional<Cut>(tree, a, linking)),
      splitting_(cut_ ? cut_->tree : tree, cut_ ? cut_->columns : a) {}

std::span<const double> LinkedSplitting::weights(std::span<const double> theta) {
  if (!cut_) return theta;
  std::vector<double> shared(tree_.size());
  for (Index k = 0; k < linking_.owned(); ++k) {
    const Index v = linking_.vertex[k];
    shared[v] = cut_->copies[v] * theta[linking_.column[k]];
  }
  tree_.share_down(shared.data());
  theta_.assign(theta.begin(), theta.end());
  theta_.resize(cut_->columns.columns());
  for (Index k = 0; k < linking_.seen(); ++k) {
    const Index j = k < linking_.owned() ? linking_.column[k] : columns_ + k - linking_.owned();
    theta_[j] = shared[linking_.vertex[k]];
  }
  return theta_;
}

bool LinkedSplitting::update(std::span<const double> theta, double artificial_weight, double large,
                             double budget) {
  return splitting_.update(weights(theta), artificial_weight, large, budget);
}

void LinkedSplitting::choose_by_norm(std::span<const double> theta, double artificial_weight) {
  splitting_.choose_by_norm(weights(theta), artificial_weight);
}

void LinkedSplitting::expand(const double* x) const {
  const Cut& cut = cut_.value();
  expanded_.assign(cut.tree.size(), 0.0);
  for (Index v = 0; v < tree_.owned(); ++v) {
    if (cut.row[v] >= 0) expanded_[cut.row[v]] = x[v];
  }
}

void LinkedSplitting::apply(double* x) const {
  if (!cut_) return splitting_.apply(x);
  expand(x);
  splitting_.apply(expanded_.data());
  for (Index v = 0; v < tree_.owned(); ++v) x[v] = cut_->row[v] < 0 ? 0 : expanded_[cut_->row[v]];
}

// The copies of a column change alike, so the owner's stands for all.
void LinkedSplitting::correct(std::span<double> residual, std::span<double> dx) const {
  if (!cut_) return splitting_.correct(residual, dx);
  expand(residual.data());
  std::vector<double> change(cut_->columns.columns(), 0.0);
  splitting_.correct(expanded_, change);
  for (Index j = 0; j < columns_; ++j) dx[j] += change[j];
}

}  // namespace ritzlp
