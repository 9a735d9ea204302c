// The fill policy: how a plan's eta and drop tolerance move along CCF's range, which runs from the
// diagonal to the complete factor. The rules and recovery change the fill only through this.
#pragma once

#include <string>

#include "switching/rule.hpp"

namespace ritzlp {

// Whether the plan is CCF with nothing dropped, and that fits in memory.
bool is_complete(const Plan& plan, const ProblemSize& size);

// Whether the drop tolerance may be multiplied by `factor`, for a factor that now has `entries`.
bool may_scale_drop(const Plan& plan, double factor, double entries, const ProblemSize& size);

// Each gives a plan for CCF.
Plan with_drop_times(Plan plan, double factor, const ProblemSize& size);
Plan with_complete_factor(Plan plan, const ProblemSize& size);
// A large step, whatever it costs. A few of them reach the complete factor.
Plan with_much_more_fill(const Plan& plan, const ProblemSize& size);

// "eta 10 and drop 1.0e-02", or "the complete factor".
std::string describe_fill(const Plan& plan, const ProblemSize& size);

}  // namespace ritzlp
