// The functions of petsc.h that take a model as a Mat and Vecs, and give its solution as Vecs.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "capi/convert.hpp"
#include "capi/parts.hpp"
#include "ritzlp/petsc.h"
#include "spread/layout.hpp"

namespace ritzlp::capi {
namespace {

struct Triplet {
  Index row, column;
  double value;
};

std::vector<Triplet> entries_of_own_rows(Mat a) {
  PetscInt first = 0, end = 0;
  check(MatGetOwnershipRange(a, &first, &end));
  std::vector<Triplet> entries;
  for (PetscInt row = first; row < end; ++row) {
    PetscInt length = 0;
    const PetscInt* columns = nullptr;
    const PetscScalar* values = nullptr;
    check(MatGetRow(a, row, &length, &columns, &values));
    for (PetscInt k = 0; k < length; ++k) {
      if (values[k] == 0) continue;
      entries.push_back({static_cast<Index>(row), static_cast<Index>(columns[k]), values[k]});
    }
    check(MatRestoreRow(a, row, &length, &columns, &values));
  }
  return entries;
}

// Collective. PETSc keeps rows, and a part has whole columns.
SparseMatrix own_columns(Team& team, Mat a) {
  PetscInt rows = 0, columns = 0;
  std::vector<Triplet> entries;
  team.together([&] {
    check(MatGetSize(a, &rows, &columns));
    if (std::max(rows, columns) >= std::numeric_limits<Index>::max()) {
      throw InputError("the matrix has more than 2,147,483,646 rows or columns");
    }
    PetscBool is_assembled = PETSC_FALSE, has_rows = PETSC_FALSE, is_half = PETSC_FALSE;
    check(MatAssembled(a, &is_assembled));
    check(MatHasOperation(a, MATOP_GET_ROW, &has_rows));
    check(PetscObjectTypeCompareAny(reinterpret_cast<PetscObject>(a), &is_half, MATSEQSBAIJ,
                                    MATMPISBAIJ, ""));
    if (!is_assembled || !has_rows || is_half) {
      throw InputError("the matrix must be assembled, and store all its entries, as AIJ does");
    }
    check(MatGetLocalSize(a, &rows, &columns));
    entries = entries_of_own_rows(a);
  });
  const Ranges ranges(team, columns);
  std::vector<int> owners(entries.size());
  std::ranges::transform(entries, owners.begin(),
                         [&](const Triplet& entry) { return ranges.rank_of(entry.column); });
  entries = Route(team, owners).forward(entries);

  const Offset first = ranges.begin(team.rank());
  SparseMatrix matrix{static_cast<Index>(rows), std::vector<Offset>(columns + 1, 0),
                      std::vector<Index>(entries.size()), std::vector<double>(entries.size())};
  for (const Triplet& entry : entries) ++matrix.start[entry.column - first + 1];
  std::partial_sum(matrix.start.begin(), matrix.start.end(), matrix.start.begin());
  std::vector<Offset> next = matrix.start;
  for (const Triplet& entry : entries) {
    const Offset p = next[entry.column - first]++;
    matrix.index[p] = entry.row;
    matrix.value[p] = entry.value;
  }
  return matrix;
}

// The lengths are checked with the rest of the part.
std::vector<double> values_of(Vec vec, Index count, double otherwise) {
  std::vector<double> values(count, otherwise);
  if (vec == nullptr) return values;
  const VecArray<const double> array(vec);
  values.assign(array.span().begin(), array.span().end());
  for (double& value : values) {
    if (std::abs(value) >= PETSC_INFINITY) value = std::copysign(kInfinity, value);
  }
  return values;
}

}  // namespace
}  // namespace ritzlp::capi

using namespace ritzlp;
using namespace ritzlp::capi;

int ritzlp_set_petsc_model(ritzlp_problem* problem, int sense, double offset, Vec cost, Mat a,
                           Vec row_lower, Vec row_upper, Vec column_lower, Vec column_upper) {
  const MPI_Comm comm = a ? PetscObjectComm(reinterpret_cast<PetscObject>(a)) : MPI_COMM_SELF;
  return replace_part(problem, comm, [&](Team& team) {
    ModelPart part;
    part.matrix = own_columns(team, required(a, "matrix"));
    team.together([&] {
      part.sense = to_sense(sense);
      part.offset = offset;
      part.cost = values_of(cost, part.columns(), 0);
      part.column_lower = values_of(column_lower, part.columns(), -kInfinity);
      part.column_upper = values_of(column_upper, part.columns(), kInfinity);
      part.row_lower = values_of(row_lower, part.rows(), -kInfinity);
      part.row_upper = values_of(row_upper, part.rows(), kInfinity);
    });
    validate_parts(team, part);
    return part;
  });
}

int ritzlp_get_petsc_vector(ritzlp_problem* problem, int which, Vec vec) {
  return guarded(problem, [&] {
    const std::vector<double>* values = vector_of(result_of(problem).solution, which);
    const VecArray<double> array(required(vec, "vector"));
    if (values == nullptr || values->size() != array.span().size()) {
      throw InputError("the result has no such vector of that local size");
    }
    std::ranges::copy(*values, array.span().begin());
  });
}
