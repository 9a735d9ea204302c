// Sets each iteration's Ritz values beside the eigenvalues of the operator that CG worked on.
#pragma once

#include <optional>
#include <vector>

#include "audit/eigenvalues.hpp"
#include "audit/limits.hpp"
#include "driver/inspector.hpp"

namespace ritzlp::audit {

struct Finding {
  IterationRecord record;
  Index rows = 0;  // of the operator
  Extremes slepc;
  std::vector<double> spectrum;  // LAPACK's, rising; empty if there is none

  // Unset unless SLEPc found both ends, and the smaller is positive.
  std::optional<double> kappa() const;
  // How many of LAPACK's eigenvalues CG did not reach: those clearly below its least Ritz value.
  std::optional<Index> missed() const;
};

// (estimate - truth) / |truth|, if both are known and the truth is not zero.
std::optional<double> relative_error(std::optional<double> estimate, std::optional<double> truth);

// Throws InputError, with the reason, if `model` has more rows than `limits` allow.
void check_size(const Model& model, const Limits& limits);

// The observer to hand to solve(), on every rank. It leaves the iterates as they would have been.
class Auditor : public Inspector {
 public:
  // Collective on MPI_COMM_WORLD, as is destruction. PETSc must be initialized; SLEPc is, if the
  // host has not done so.
  explicit Auditor(const Limits& limits);
  Auditor(const Auditor&) = delete;
  Auditor& operator=(const Auditor&) = delete;
  ~Auditor() override;

  void inspect(Mat mat, PC pc, const IterationRecord& record) final;

  // One for each iteration so far. In on_iteration(), the last is that iteration's.
  const std::vector<Finding>& findings() const { return findings_; }

 private:
  Limits limits_;
  bool owns_slepc_ = false;
  std::vector<Finding> findings_;
};

}  // namespace ritzlp::audit
