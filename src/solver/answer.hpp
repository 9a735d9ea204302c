// The solves that end in a proven status, or in none.
//
// The model is solved without its outliers, and the iteration usually finds the optimum or the ray
// itself. If it does not, the first remedy of a list that applies is taken, again and again, until
// there is a verdict, none applies, or the run has used up its solves.
#pragma once

#include "ritzlp/result.hpp"
#include "spread/spread_model.hpp"

namespace ritzlp {

// The linear programs that one run may solve, the user's own included.
inline constexpr int kMostSolves = 16;

struct Budget {
  int solves = 0;       // the linear programs that may be solved
  bool is_last = true;  // the run will not try this model again in another layout
};

// Collective. Fills all of `result` but its times and loads. The solution is that of this rank's
// own rows and columns.
void find_answer(const SpreadModel& spread, const Options& options, Observer* observer,
                 Budget budget, Result& result);

}  // namespace ritzlp
