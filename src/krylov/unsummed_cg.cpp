#include "krylov/unsummed_cg.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "krylov/shell_objects.hpp"

namespace ritzlp {
namespace {

// The tree gets one more row, which counts the ranks whose interior is above the bound.
RowTree extend(const RowTree& tree, std::vector<char> used) {
  used.push_back(1);
  return tree.extended(1).narrowed(std::move(used));
}

// Plain -ksp_monitor and -ksp_view read no vector. Most of their longer forms do.
bool options_show_vectors() {
  char* text = nullptr;
  check(PetscOptionsGetAll(nullptr, &text));
  const std::string all = text;
  check(PetscFree(text));
  return all.find("-ksp_monitor_") != std::string::npos ||
         all.find("-ksp_view_") != std::string::npos;
}

}  // namespace

bool UnsummedCg::serves(const RowTree& tree, const NormalOperator& normal) {
  Team& team = tree.team();
  return team.size() > 2 && normal.linking().empty() &&
         team.max(options_show_vectors() ? 1 : 0) == 0;
}

UnsummedCg::UnsummedCg(const RowTree& tree, NormalOperator& normal)
    : tree_(tree),
      normal_(normal),
      extended_tree_(extend(tree, normal.rows_of_term())),
      work_(extended_tree_.size()),
      mat_(shell_mat<&UnsummedCg::multiply>(tree.team().comm(), tree.size(), this,
                                            "A Theta A', term by term")),
      pc_(shell_pc<&UnsummedCg::apply>(tree.team().comm(), mat_, this, "controlled Cholesky")),
      cg_(tree, mat_, plain_vec(tree.team().comm(), tree.size())) {}

CgOutcome UnsummedCg::solve(const Ccf& ccf, std::span<const double> rhs, const CgTarget& target,
                            std::span<double> solution) {
  ccf_ = &ccf;
  return cg_.solve(*this, rhs, target, solution);
}

void UnsummedCg::multiply(Vec x, Vec y) {
  normal_.multiply_term(VecArray<const double>(x).span().data(), VecArray<double>(y).span().data());
}

void UnsummedCg::apply(Vec x, Vec y) {
  residual_ = x;
  std::ranges::copy(VecArray<const double>(x).span(), work_.begin());
  const auto is_above = [bound = bound_](double entry) { return std::abs(entry) > bound; };
  const bool above =
      std::isfinite(bound_) && std::any_of(work_.begin(), work_.begin() + tree_.end(0), is_above);
  work_.back() = above ? 1 : 0;
  ccf_->apply_to_terms(extended_tree_, work_.data());
  interior_is_within_bound_ = work_.back() == 0;
  std::copy_n(work_.begin(), tree_.size(), VecArray<double>(y).span().begin());
}

double UnsummedCg::largest_residual() const {
  std::ranges::copy(VecArray<const double>(residual_).span(), work_.begin());
  extended_tree_.sum_up(work_.data());
  return tree_.team().max(largest_magnitude(std::span(work_).first(tree_.owned())));
}

// The border's residual must be summed before it can be tested, so that comes last.
bool UnsummedCg::residual_is_within_target() const {
  return interior_is_within_bound_ && largest_residual() <= bound_;
}

}  // namespace ritzlp
