#include "audit/auditor.hpp"

#include <fmt/core.h>
#include <slepcsys.h>

#include <algorithm>
#include <cmath>

#include "comm/petsc.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::audit {

std::optional<double> Finding::kappa() const {
  if (!slepc.min || !slepc.max || *slepc.min <= 0) return std::nullopt;
  return *slepc.max / *slepc.min;
}

std::optional<Index> Finding::missed() const {
  // A Ritz value near a cluster stands for all of it.
  constexpr double kClearlyBelow = 0.9;
  if (spectrum.empty() || !record.ritz) return std::nullopt;
  const auto reached =
      std::lower_bound(spectrum.begin(), spectrum.end(), kClearlyBelow * record.ritz->min);
  return static_cast<Index>(reached - spectrum.begin());
}

std::optional<double> relative_error(std::optional<double> estimate, std::optional<double> truth) {
  if (!estimate || !truth || *truth == 0) return std::nullopt;
  return (*estimate - *truth) / std::abs(*truth);
}

void check_size(const Model& model, const Limits& limits) {
  if (model.rows() <= limits.rows) return;
  throw InputError(fmt::format(
      "the model is too large to audit: it has {} rows, and --max-rows is {}. In every iteration "
      "SLEPc may need thousands of products, each orthogonalized against up to {} vectors",
      model.rows(), limits.rows, kKrylovVectors));
}

Auditor::Auditor(const Limits& limits) : limits_(limits) {
  PetscBool initialized = PETSC_FALSE;
  check(SlepcInitialized(&initialized));
  owns_slepc_ = initialized == PETSC_FALSE;
  if (owns_slepc_) check(SlepcInitializeNoArguments());
}

Auditor::~Auditor() {
  if (owns_slepc_) static_cast<void>(SlepcFinalize());
}

void Auditor::inspect(Mat mat, PC pc, const IterationRecord& record) {
  PetscInt rows = 0;
  check(MatGetSize(mat, &rows, nullptr));
  Finding finding{record, static_cast<Index>(rows), extreme_eigenvalues(mat, pc), {}};
  if (rows <= limits_.dense_rows) finding.spectrum = all_eigenvalues(mat, pc);
  findings_.push_back(std::move(finding));
}

}  // namespace ritzlp::audit
