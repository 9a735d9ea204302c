#include "krylov/normal_operator.hpp"

#include <algorithm>

#include "krylov/shell_objects.hpp"
#include "sparse/column_runs.hpp"
#include "tree/ghosted_vec.hpp"

namespace ritzlp {

std::vector<char> NormalOperator::rows_of_term() const {
  std::vector<char> used(tree_.size(), 0);
  for (const Index i : a_.index) used[i] = 1;
  for (const Index i : linking_.entries.index) used[i] = 1;
  for (Index k = 0; k < linking_.seen(); ++k) {
    if (linking_.entries.length(k) > 0) used[linking_.vertex[k]] = 1;
  }
  return used;
}

NormalOperator::NormalOperator(const RowTree& tree, const SparseMatrix& a,
                               const LinkingColumns& linking)
    : tree_(tree),
      a_(a),
      runs_(runs_of(a)),
      linking_(linking),
      narrow_tree_(tree.narrowed(rows_of_term())) {
  mat_ = shell_mat<&NormalOperator::multiply>(tree.team().comm(), tree.owned(), this, "A Theta A'");
}

void NormalOperator::set_columns(std::span<const double> theta, double delta,
                                 std::span<const float> leverage, double negligible) {
  assembled_.reset();
  if (!columns_) columns_.emplace(a_);
  columns_->assign(theta, delta, tree_.owned(), leverage, negligible);
  theta_ = theta;
  plain_delta_.reset();
  work_ = columns_->work() + static_cast<double>(linking_.entries.nonzeros());
  tree_.team().count_work(3.0 * static_cast<double>(a_.nonzeros() + a_.columns()));
}

void NormalOperator::set_plain_columns(std::span<const double> theta, double delta) {
  theta_ = theta;
  plain_delta_ = delta;
  columns_.reset();
  assembled_.reset();
  work_ = PackedColumns::work(a_.nonzeros(), a_.rows) +
          static_cast<double>(linking_.entries.nonzeros());
}

void NormalOperator::set_assembled(const SymmetricMatrix& term) {
  plain_delta_.reset();
  columns_.reset();
  if (!assembled_) assembled_.emplace(term.lower);
  assembled_->assign(term);
  work_ = PackedSymmetric::work(term.lower);
  tree_.team().count_work(work_);
}

bool NormalOperator::prefers_assembled(const SymmetricMatrix& term) const {
  return linking_.empty() &&
         PackedSymmetric::work(term.lower) < PackedColumns::work(a_.nonzeros(), a_.rows);
}

void NormalOperator::complete_pair(double* pair) const {
  if (linking_.empty() || mode_ == LinkingMode::kCarried) return;
  const std::span<double> w = linking_.transposed_product(tree_, pair);
  for (Index k = 0; k < linking_.owned(); ++k) w[linking_.vertex[k]] *= theta_[linking_.column[k]];
  tree_.share_down(w.data());
  for (const Index v : linking_.vertex) pair[v] = w[v];
}

void NormalOperator::multiply_term(const double* x, double* y) {
  if (plain_delta_) {
    for (Index i = 0; i < tree_.owned(); ++i) y[i] = *plain_delta_ * x[i];
    tree_.clear_ghosts(y);
    for_each_column(a_, runs_, [=, theta = theta_](Index j, auto column) {
      column.add_to(theta[j] * column.dot(x), y);
    });
  }
  if (assembled_) assembled_->multiply(x, y);
  if (columns_) columns_->multiply(x, y);
  for (std::size_t i = 0; i < lift_.size(); ++i) y[i] += lift_[i] * x[i];
  linking_.add_product(1, x, y);
  tree_.team().count_work(work_);
}

void NormalOperator::multiply(Vec x_vec, Vec y_vec) {
  // Where nothing is written but ghosts and the result, the vectors' own storage will do.
  const bool copies_in =
      !holds_row_vector(x_vec, tree_) || (!linking_.empty() && mode_ == LinkingMode::kComputed);
  const bool copies_out = !holds_row_vector(y_vec, tree_);
  const VecArray<const double> x_array(x_vec);
  const VecArray<double> y_array(y_vec);
  const std::span x = x_array.span();
  const std::span y = y_array.span();
  if (copies_in) {
    in_.resize(tree_.size());
    std::ranges::copy(x, in_.begin());
  }
  if (copies_out) out_.resize(tree_.size());
  double* in = copies_in ? in_.data() : const_cast<double*>(x.data());
  double* out = copies_out ? out_.data() : y.data();
  narrow_tree_.share_down(in);
  complete_pair(in);
  multiply_term(in, out);
  narrow_tree_.sum_up(out);
  for (Index k = 0; k < linking_.owned(); ++k) {
    const Index v = linking_.vertex[k];
    out[v] = mode_ == LinkingMode::kCarried ? 0 : x[v];
  }
  if (copies_out) std::copy_n(out, y.size(), y.begin());
}

}  // namespace ritzlp
