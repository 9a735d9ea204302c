// What is tried, and in which order, when CG or the iteration fails under the planned
// preconditioner. The same calls on every rank give the same answers, so nothing here communicates.
//
//   trouble under        hybrid                             a fixed preconditioner
//   incomplete CCF       splitting                          more fill, up to the complete factor
//   the complete factor  nothing                            nothing
//   splitting            a strict basis, then the complete  a strict basis
//                        factor
#pragma once

#include <optional>

#include "switching/rule.hpp"

namespace ritzlp {

// An assembled operator is faster, but loses small weights to the rounding of large ones.
enum class OperatorCare { kMayAssemble, kByColumns };
// A strict basis leaves smaller entries in W, and CG's operator then leaves out no column.
enum class BasisCare { kUsual, kStrict };

class Recovery {
 public:
  OperatorCare operator_care() const { return operator_care_; }
  BasisCare basis_care() const { return basis_care_; }

  // False if the operator was by columns already.
  bool stop_assembling();

  // The plan that replaces `failed`, and the remedy in words. Empty if nothing is left to try.
  std::optional<Decision> next(const Plan& failed, const ProblemSize& size, const Options& options);

 private:
  std::optional<Decision> after_ccf(Plan plan, const ProblemSize& size, bool hybrid) const;
  std::optional<Decision> after_splitting(const Plan& plan, const ProblemSize& size, bool hybrid);

  OperatorCare operator_care_ = OperatorCare::kMayAssemble;
  BasisCare basis_care_ = BasisCare::kUsual;
};

}  // namespace ritzlp
