// The predicted work of the next iteration under each kind of plan, in counted operations.
#pragma once

#include <span>

#include "switching/rule.hpp"

namespace ritzlp {

inline double total_work(const Statistics& seen) { return seen.setup_work + seen.cg_work; }

inline bool splits(const Statistics& seen) {
  return seen.plan.preconditioner == Preconditioner::kSplitting;
}

// Whether the gap leaves only a few iterations. In those, kappa often grows by orders of magnitude.
bool is_near_the_end(const Statistics& last);

// The iterations within which an expense must pay, when the gap is so many times its tolerance.
double iterations_to_repay(double gap_excess);

// In the next two, `history` ends with an iteration under an incomplete CCF, and the next has that
// one's drop tolerance times `factor`.

// CG's iterations. The prediction rests on the last two counts and, unless they are missing or
// withheld, on the last two condition numbers that the Ritz values gave.
double predict_cg_iterations(std::span<const Statistics> history, double factor,
                             const ProblemSize& size, bool use_ritz_values);
double predict_ccf_work(std::span<const Statistics> history, double factor, const ProblemSize& size,
                        bool use_ritz_values);

// Before any iteration, from the size of A.
double guess_ccf_work(const ProblemSize& size);

// From the symbolic analysis. Infinite if the complete factor does not fit in memory.
double predict_complete_work(const ProblemSize& size);

// From its last use, or from the size of A before any.
double predict_splitting_work(std::span<const Statistics> history, const ProblemSize& size);

}  // namespace ritzlp
