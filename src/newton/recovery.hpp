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

class Recovery {
 public:
  // Splitting has failed once. It then keeps a stricter basis, and its operator has all columns.
  bool wants_care() const { return wants_care_; }

  // The plan that replaces `failed`, and the remedy in words. Empty if nothing is left to try.
  std::optional<Decision> next(const Plan& failed, const ProblemSize& size, const Options& options);

 private:
  std::optional<Decision> after_ccf(Plan plan, const ProblemSize& size, bool hybrid) const;
  std::optional<Decision> after_splitting(const Plan& plan, const ProblemSize& size, bool hybrid);

  bool wants_care_ = false;
};

}  // namespace ritzlp
