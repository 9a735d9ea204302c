#include "petsc_pc/layout.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/matrix.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {

SparseMatrix local_rows(Team& team, Mat mat) {
  SparseMatrix rows;
  team.together([&] {
    PetscBool aij = PETSC_FALSE;
    check(PetscObjectBaseTypeCompareAny(reinterpret_cast<PetscObject>(mat), &aij, MATSEQAIJ,
                                        MATMPIAIJ, ""));
    if (aij == PETSC_FALSE) throw InputError("the matrix must be of type aij");
    PetscInt height = 0, width = 0, first = 0, last = 0;
    check(MatGetSize(mat, &height, &width));
    if (std::max(height, width) >= std::numeric_limits<Index>::max()) {
      throw InputError("the matrix must have fewer than 2^31 - 1 rows and columns");
    }
    rows.rows = static_cast<Index>(width);
    check(MatGetOwnershipRange(mat, &first, &last));
    for (PetscInt i = first; i < last; ++i) {
      PetscInt count = 0;
      const PetscInt* index = nullptr;
      const PetscScalar* value = nullptr;
      check(MatGetRow(mat, i, &count, &index, &value));
      for (PetscInt p = 0; p < count; ++p) rows.push(static_cast<Index>(index[p]), value[p]);
      rows.end_column();
      check(MatRestoreRow(mat, i, &count, &index, &value));
    }
    if (!std::ranges::all_of(rows.value, [](double value) { return std::isfinite(value); })) {
      throw InputError("the matrix has an entry that is not finite");
    }
  });
  return rows;
}

SparseMatrix join_on_root(Team& team, SparseMatrix columns) {
  if (!team.is_root()) {
    team.send(columns, 0);
    return {};
  }
  SparseMatrix part;
  for (int rank = 1; rank < team.size(); ++rank) {
    team.receive(part, rank);
    for (Index j = 0; j < part.columns(); ++j) copy_column(part, j, columns);
  }
  return columns;
}

DistributedLp distribute_matrix(Team& team, SparseMatrix a) {
  StandardForm form;
  form.b.assign(a.rows, 0.0);
  form.c.assign(a.columns(), 0.0);
  form.upper.assign(a.columns(), kInfinity);
  form.kind.assign(a.columns(), ColumnKind::kNonnegative);
  form.a = std::move(a);
  return distribute(team, std::move(form));
}

Selection::Selection(Vec like, std::span<const Index> global) : size_(global.size()) {
  const std::vector<PetscInt> numbers(global.begin(), global.end());
  const auto size = static_cast<PetscInt>(size_);
  Handle<IS, ISDestroy> chosen;
  check(ISCreateGeneral(PETSC_COMM_SELF, size, numbers.data(), PETSC_COPY_VALUES, chosen.out()));
  check(VecCreateSeq(PETSC_COMM_SELF, size, local_.out()));
  check(VecScatterCreate(like, chosen, local_, nullptr, scatter_.out()));
}

void Selection::read(Vec from, double* to) const {
  check(VecScatterBegin(scatter_, from, local_, INSERT_VALUES, SCATTER_FORWARD));
  check(VecScatterEnd(scatter_, from, local_, INSERT_VALUES, SCATTER_FORWARD));
  std::copy_n(VecArray<const double>(local_).span().begin(), size_, to);
}

void Selection::write(const double* from, Vec to) const {
  std::copy_n(from, size_, VecArray<double>(local_).span().begin());
  check(VecScatterBegin(scatter_, local_, to, INSERT_VALUES, SCATTER_REVERSE));
  check(VecScatterEnd(scatter_, local_, to, INSERT_VALUES, SCATTER_REVERSE));
}

HostRows::HostRows(const DistributedLp& lp, Mat mat)
    : tree_(lp.tree),
      owned_(output_vector(mat), std::span(lp.global_row).first(lp.tree.owned())),
      work_(lp.tree.size()) {}

std::span<double> HostRows::read(Vec x) {
  owned_.read(x, work_.data());
  tree_.clear_ghosts(work_.data());
  return work_;
}

void HostRows::apply(const Shell& shell, Vec x, Vec y) {
  shell.apply(read(x).data());
  owned_.write(work_.data(), y);
}

VecHandle input_vector(Mat mat) {
  VecHandle vec;
  check(MatCreateVecs(mat, vec.out(), nullptr));
  return vec;
}

VecHandle output_vector(Mat mat) {
  VecHandle vec;
  check(MatCreateVecs(mat, nullptr, vec.out()));
  return vec;
}

}  // namespace ritzlp
