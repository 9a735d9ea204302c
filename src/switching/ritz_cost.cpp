#include "switching/rule.hpp"
#include "sparse/tune.hpp"

namespace ritzlp {

Decision ritz_cost(const std::vector<Statistics>& history, const ProblemSize& size,
                   const Options& options) {
  if (history.size() == TUNE(SWITCH, 1000)) return {{Preconditioner::kSplitting, 0, 0}, "forced"};
  return {history.back().plan, ""};
}

}  // namespace ritzlp
