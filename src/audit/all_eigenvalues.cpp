// With the columns of R orthonormal in P^-1's inner product and Z = P^-1 R, the symmetric matrix
// Z' M Z is similar to P^-1 M.
#include <cmath>
#include <cstddef>

#include "audit/eigenvalues.hpp"
#include "comm/petsc.hpp"

extern "C" void dsygv_(const int* type, const char* job, const char* triangle, const int* n,
                       double* a, const int* lda, double* b, const int* ldb, double* values,
                       double* work, const int* work_size, int* info, std::size_t, std::size_t);

namespace ritzlp::audit {
namespace {

// A growing list of vectors with M's layout.
class Columns {
 public:
  Vec append(Mat mat) {
    check(MatCreateVecs(mat, owners_.emplace_back().out(), nullptr));
    return vectors_.emplace_back(owners_.back());
  }
  // The inner products of x with the first `count`.
  void dot(Vec x, PetscInt count, double* products) const {
    check(VecMDot(x, count, vectors_.data(), products));
  }
  void add_to(Vec x, PetscInt count, const double* weights) {
    check(VecMAXPY(x, count, weights, vectors_.data()));
  }

 private:
  std::vector<VecHandle> owners_;
  std::vector<Vec> vectors_;
};

// Of the pencil given by the upper triangles of `a` and `b`. Empty if `b` is not definite.
std::vector<double> solve_pencil(int n, std::vector<double>& a, std::vector<double>& b) {
  const int type = 1, work_size = 64 * n;
  std::vector<double> values(n), work(work_size);
  int info = 0;
  dsygv_(&type, "N", "U", &n, a.data(), &n, b.data(), &n, values.data(), work.data(), &work_size,
         &info, 1, 1);
  if (info != 0) values.clear();
  return values;
}

}  // namespace

std::vector<double> all_eigenvalues(Mat mat, PC pc) {
  // Two passes of Gram-Schmidt are enough only in a well-conditioned inner product.
  constexpr int kPasses = 3;
  PetscInt rows = 0, first = 0, last = 0;
  check(MatGetSize(mat, &rows, nullptr));
  if (rows == 0) return {};
  VecHandle product;
  check(MatCreateVecs(mat, product.out(), nullptr));
  check(VecGetOwnershipRange(product, &first, &last));

  Columns r_columns, z_columns;
  const auto size = static_cast<std::size_t>(rows);
  std::vector<double> projected(size * size), gram(size * size), weights(size);
  for (PetscInt j = 0; j < rows; ++j) {
    Vec r = r_columns.append(mat), z = z_columns.append(mat);
    check(VecSet(r, 0));
    if (const VecArray<double> entries(r); first <= j && j < last) entries.span()[j - first] = 1;
    for (int pass = 0; j > 0 && pass < kPasses; ++pass) {
      z_columns.dot(r, j, weights.data());
      for (double& weight : weights) weight = -weight;
      r_columns.add_to(r, j, weights.data());
    }
    double square = 0;
    check(PCApply(pc, r, z));
    check(VecDot(r, z, &square));
    if (!(square > 0 && std::isfinite(square))) return {};
    check(VecScale(r, 1 / std::sqrt(square)));
    check(VecScale(z, 1 / std::sqrt(square)));
    check(MatMult(mat, z, product));
    z_columns.dot(product, j + 1, &projected[size * j]);
    // R' Z is kept, so that what orthogonality is lost does not move the eigenvalues.
    z_columns.dot(r, j + 1, &gram[size * j]);
  }
  return solve_pencil(static_cast<int>(rows), projected, gram);
}

}  // namespace ritzlp::audit
