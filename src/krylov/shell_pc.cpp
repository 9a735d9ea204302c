#include "krylov/shell_pc.hpp"

#include <algorithm>

#include "krylov/shell_objects.hpp"
#include "tree/ghosted_vec.hpp"

namespace ritzlp {

ShellPc::ShellPc(const RowTree& tree, const NormalOperator& normal, const Shell& shell,
                 const char* name)
    : tree_(tree),
      normal_(normal),
      shell_(shell),
      pc_(shell_pc<&ShellPc::apply>(tree.team().comm(), normal.mat(), this, name)) {}

void ShellPc::apply(Vec x, Vec y) {
  input_ = x;
  if (target_.enough > 0 && applications_left_-- <= 0 && largest_residual() <= target_.enough) {
    return check(VecSet(y, 0));
  }
  const bool in_place = holds_row_vector(y, tree_);
  if (!in_place) work_.resize(tree_.size());
  const VecArray<const double> in(x);
  const VecArray<double> out(y);
  double* work = in_place ? out.span().data() : work_.data();
  std::copy(in.span().begin(), in.span().end(), work);
  tree_.clear_ghosts(work);
  const LinkingColumns& linking = normal_.linking();
  linking.clear(work);
  shell_.apply(work);
  // The computed operator is the identity on w, and so is its preconditioner.
  for (Index k = 0; normal_.mode() == LinkingMode::kComputed && k < linking.owned(); ++k) {
    work[linking.vertex[k]] = in.span()[linking.vertex[k]];
  }
  if (!in_place) std::copy_n(work, tree_.owned(), out.span().begin());
}

void ShellPc::aim_at(const CgTarget& target) const {
  target_ = target;
  applications_left_ = target.has_start ? 0 : 1;
}

double ShellPc::largest_residual() const {
  return tree_.team().max(largest_magnitude(VecArray<const double>(input_).span()));
}

}  // namespace ritzlp
