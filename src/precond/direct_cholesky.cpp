#include "precond/direct_cholesky.hpp"

#include <algorithm>

#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

// PETSc's number of each local row.
std::vector<PetscInt> global_numbers(const RowTree& tree) {
  const std::vector<Index> owned = tree.team().gather_all(tree.owned());
  double next = 0;
  for (int rank = 0; rank < tree.team().rank(); ++rank) next += owned[rank];
  std::vector<double> numbers(tree.size());
  for (Index i = 0; i < tree.owned(); ++i) numbers[i] = next++;
  tree.share_down(numbers.data());
  return {numbers.begin(), numbers.end()};
}

}  // namespace

DirectCholesky::DirectCholesky(const RowTree& tree, const SparseMatrix& pattern, bool definite)
    : tree_(tree), definite_(definite) {
  // The entries are the diagonal, the lower triangle and the upper one, in that order.
  const std::vector<PetscInt> number = global_numbers(tree);
  std::vector<PetscInt> rows(number), columns(number);
  for (const bool lower : {true, false}) {
    for (Index j = 0; j < pattern.columns(); ++j) {
      for (Offset p = pattern.start[j]; p < pattern.start[j + 1]; ++p) {
        (lower ? rows : columns).push_back(number[pattern.index[p]]);
        (lower ? columns : rows).push_back(number[j]);
      }
    }
  }
  check(MatCreate(tree.team().comm(), mat_.out()));
  check(MatSetSizes(mat_, tree.owned(), tree.owned(), PETSC_DETERMINE, PETSC_DETERMINE));
  check(MatSetType(mat_, MATAIJ));
  check(MatSetPreallocationCOO(mat_, std::ssize(rows), rows.data(), columns.data()));
  check(MatCreateVecs(mat_, in_.out(), out_.out()));
  PetscBool available = PETSC_FALSE;
  check(MatGetFactorAvailable(mat_, MATSOLVERMUMPS, MAT_FACTOR_CHOLESKY, &available));
  tree.team().on_root([&] {
    if (available == PETSC_FALSE)
      throw InputError("the cholesky baseline needs a PETSc with MUMPS");
  });
  check(PCCreate(tree.team().comm(), pc_.out()));
  check(PCSetType(pc_, PCCHOLESKY));
  check(PCFactorSetMatSolverType(pc_, MATSOLVERMUMPS));
}

void DirectCholesky::factorize(const SymmetricMatrix& term) {
  std::vector<double> values(term.diagonal);
  for (int triangle = 0; triangle < 2; ++triangle) {
    values.insert(values.end(), term.lower.value.begin(), term.lower.value.end());
  }
  check(MatSetValuesCOO(mat_, values.data(), INSERT_VALUES));
  check(MatSetOption(mat_, definite_ ? MAT_SPD : MAT_SYMMETRIC, PETSC_TRUE));
  if (tree_.team().max(tree_.owned()) == 0) return;
  check(PCSetOperators(pc_, mat_, mat_));
  check(PCSetUp(pc_));
  Mat factor = nullptr;
  MatInfo info{};
  check(PCFactorGetMatrix(pc_, &factor));
  check(MatGetInfo(factor, MAT_LOCAL, &info));
  nonzeros_ = static_cast<Offset>(info.nz_used) / tree_.team().size() + 1;
}

void DirectCholesky::apply(double* x) const {
  if (nonzeros_ == 0) return;
  std::copy_n(x, tree_.owned(), VecArray<double>(in_).span().begin());
  check(PCApply(pc_, in_, out_));
  std::copy_n(VecArray<const double>(out_).span().begin(), tree_.owned(), x);
}

}  // namespace ritzlp
