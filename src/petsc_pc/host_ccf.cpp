#include "petsc_pc/host_ccf.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

struct UpperTriangle {
  SparseMatrix incidence;
  std::vector<double> entries;
};

// Of this rank's rows, without the diagonal.
UpperTriangle upper_triangle(Team& team, Mat mat) {
  const SparseMatrix rows = local_rows(team, mat);
  PetscInt first = 0, height = 0;
  check(MatGetOwnershipRange(mat, &first, nullptr));
  check(MatGetSize(mat, &height, nullptr));
  if (height != rows.rows) throw InputError("the matrix must be square");
  UpperTriangle upper;
  upper.incidence.rows = rows.rows;
  for (Index k = 0; k < rows.columns(); ++k) {
    const auto i = static_cast<Index>(first + k);
    for (Offset p = rows.start[k]; p < rows.start[k + 1]; ++p) {
      if (rows.index[p] <= i) continue;
      upper.incidence.push(i, 1);
      upper.incidence.push(rows.index[p], 1);
      upper.incidence.end_column();
      upper.entries.push_back(rows.value[p]);
    }
  }
  return upper;
}

}  // namespace

HostCcf::HostCcf(Mat mat)
    : team_(PetscObjectComm(reinterpret_cast<PetscObject>(mat))),
      incidence_(distribute_pattern(mat)),
      rows_(incidence_, mat),
      own_entries_(entries_, incidence_.global_column),
      term_(incidence_.a),
      ccf_(incidence_.tree, term_.matrix().lower) {}

DistributedLp HostCcf::distribute_pattern(Mat mat) {
  UpperTriangle upper = upper_triangle(team_, mat);
  if (team_.sum(static_cast<double>(upper.entries.size())) >= std::numeric_limits<Index>::max()) {
    throw InputError("the matrix must have fewer than 2^31 - 1 entries above its diagonal");
  }
  check(VecCreateMPI(PetscObjectComm(reinterpret_cast<PetscObject>(mat)), upper.incidence.columns(),
                     PETSC_DETERMINE, entries_.out()));
  return distribute_matrix(team_, join_on_root(team_, std::move(upper.incidence)));
}

void HostCcf::factorize(Mat mat, const FillControl& fill) {
  const std::vector<double> entries = upper_triangle(team_, mat).entries;
  const VecHandle diagonal = output_vector(mat);
  check(MatGetDiagonal(mat, diagonal));
  team_.together([&] {
    const VecArray<double> target(entries_);
    if (entries.size() != target.span().size()) {
      throw InputError("the matrix's pattern has changed");
    }
    std::ranges::copy(entries, target.span().begin());
    if (std::ranges::any_of(VecArray<const double>(diagonal).span(),
                            [](double entry) { return entry <= 0; })) {
      throw InputError("the matrix is not positive definite: a diagonal entry is not positive");
    }
  });
  std::vector<double> weights(incidence_.columns());
  own_entries_.read(entries_, weights.data());
  term_.assemble(weights);
  std::ranges::copy(rows_.read(diagonal), term_.matrix().diagonal.begin());
  ccf_.factorize(term_.matrix(), fill);
}

std::string HostCcf::describe() {
  return fmt::format("{:.0f} nonzeros in the factor, relative diagonal shift {:g}",
                     team_.sum(static_cast<double>(ccf_.nonzeros())), ccf_.shift());
}

}  // namespace ritzlp
