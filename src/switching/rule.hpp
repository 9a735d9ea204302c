// A switch rule reads the statistics of each interior-point iteration and plans the next.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ritzlp/options.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp {

// How to precondition.
struct Plan {
  Preconditioner preconditioner = Preconditioner::kCcf;
  int eta = 0;
  double drop = 0;  // CCF's drop tolerance
  // The work of an iteration after which the rule is asked again, without waiting for its end.
  double budget = kInfinity;
  double predicted = 0;    // the work of an iteration, or zero if nothing has predicted it
  bool overruled = false;  // what came before has failed, so no rule may return to it
};

// One iteration under one plan. Work is in counted operations, on the busiest rank, and includes
// what its waits for messages are worth.
struct Statistics {
  Plan plan;
  int longest_solve = 0;  // the paper's k: the most CG iterations of a solve
  int cg_iterations = 0;
  std::optional<Spectrum> ritz;  // of the solve with the largest kappa
  double gap_ratio = 1;          // x'z over its first value
  double setup_work = 0;         // factorization, or upkeep of the basis
  double cg_work = 0;
  double product_work = 0;  // of one product with M
  Offset factor_nonzeros = 0;
  bool stalled = false;           // cut off before it was done
  double gap_excess = kInfinity;  // the relative gap over its tolerance
  // Under more fill M would be lifted, which rids it of its tiniest eigenvalues.
  bool fill_would_lift = false;
};

// The work of the complete factor, along the longest path through the ranks.
struct CompletePrice {
  double factor_work = 0, solve_work = 0;
};

// What stays the same throughout a solve.
struct ProblemSize {
  Index rows = 0;
  // On the busiest rank.
  Index local_rows = 0, local_columns = 0;
  Offset local_nonzeros = 0;
  double most_factor_nonzeros = kInfinity;  // that the memory budget allows
  Index border_rows = 0;
  double reduction_cost = 0;  // in operations
  Index linking_columns = 0;
  std::optional<CompletePrice> complete{};  // empty if it does not fit in memory
  bool needs_complete = false;              // no other preconditioner can serve
};

struct Decision {
  Plan plan;
  std::string reason;  // empty if nothing changes
};

// A pure function of the run so far; the latest iteration is last.
using Rule = Decision (*)(const std::vector<Statistics>& history, const ProblemSize& size,
                          const Options& options);

Decision bocanegra(const std::vector<Statistics>&, const ProblemSize&, const Options&);
Decision fontova(const std::vector<Statistics>&, const ProblemSize&, const Options&);
Decision ritz(const std::vector<Statistics>&, const ProblemSize&, const Options&);
Decision ritz_cost(const std::vector<Statistics>&, const ProblemSize&, const Options&);

// What ritz-cost makes of the options' plan for CCF, before it has seen an iteration.
Decision first_ritz_cost_plan(const Plan& plan, const ProblemSize& size);

Rule rule_for(Heuristic heuristic);

}  // namespace ritzlp
