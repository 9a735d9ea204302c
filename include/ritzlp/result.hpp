// What a solve reports: while it runs, to an Observer, and at its end.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ritzlp/explanation.hpp"
#include "ritzlp/options.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp {

// Extreme eigenvalues of a preconditioned operator, or estimates of them.
struct Spectrum {
  double min = 0.0, max = 0.0;
  double kappa() const { return max / min; }
};

// One interior-point iteration. Objectives are in the user's units; residuals are relative ones of
// the scaled, presolved model, after the step.
struct IterationRecord {
  int iteration = 0;  // from 1
  double primal_objective = 0.0, dual_objective = 0.0;
  double primal_residual = 0.0, dual_residual = 0.0, mu = 0.0;
  double primal_step = 0.0, dual_step = 0.0;
  Preconditioner preconditioner = Preconditioner::kCcf;  // never kHybrid
  int eta = 0;
  int cg_iterations = 0;         // over all solves of the iteration
  std::optional<Spectrum> ritz;  // of the solve with the largest kappa; unset if CG was too brief
  std::int64_t factor_nonzeros = 0;
  std::int64_t basis_exchanges = 0;
  double work = 0.0;     // counted operations on the busiest rank
  double seconds = 0.0;  // since the call of solve()
  std::string note;      // what the controller changed after this iteration, and why

  double drop = 0.0;      // CCF's drop tolerance
  bool complete = false;  // CCF was the complete factor
  // The counted work of the preconditioner's set-up and of CG, and what ritz-cost had predicted.
  double solver_work = 0.0;
  std::optional<double> predicted_work{};
};

// A change of the preconditioner, by the switch rule or by recovery.
struct DecisionRecord {
  int iteration = 0;  // in or after which it was taken; 0 is the starting point
  bool mid_iteration = false;
  std::string reason;
  std::optional<double> predicted_work;  // of an iteration under the new plan
};

struct PhaseTime {
  std::string name;
  double seconds = 0.0;  // on rank 0; phases do not overlap
};

// One rank's share of the run.
struct RankLoad {
  std::int64_t rows = 0, columns = 0, nonzeros = 0;
  double work = 0.0;  // counted operations
  std::int64_t messages = 0, message_bytes = 0, reductions = 0;
  double peak_rss_mb = 0.0;
};

// The same on every rank, but for the vectors of `solution`, which only rank 0 has.
// From solve_distributed(), each rank has its own part of them.
struct Result {
  Solution solution;
  double primal_residual = 0.0, dual_residual = 0.0, gap = 0.0;  // on the original model
  int ipm_iterations = 0;
  std::int64_t cg_iterations = 0;
  std::optional<int> switch_iteration;  // the first with splitting
  std::optional<int> resumed_from;      // the iteration read from the checkpoint
  double seconds = 0.0;
  std::vector<IterationRecord> iterations;
  std::vector<PhaseTime> phases;
  std::vector<RankLoad> ranks;
  std::vector<DecisionRecord> decisions{};
  double largest_violation = 0.0;  // of a row or a bound, in the model's own units
  std::int64_t crossover_pivots = 0;
  std::vector<DataRange> data_ranges{};
  std::vector<NamedLimit> violations{};  // the largest few, where the solution has a point
  Explanation explanation{};
  // The solution's infeasible subset becomes feasible without any one of its sides or bounds.
  bool is_irreducible = false;
};

class RITZLP_API Observer {
 public:
  virtual ~Observer() = default;

  // On rank 0: a line of text about the run, without its newline.
  virtual void on_message(std::string_view /*text*/) {}
  // On rank 0.
  virtual void on_iteration(const IterationRecord& /*record*/) {}
  // On every rank, often, inside CG too. True on any rank ends the run as interrupted.
  virtual bool should_stop() { return false; }
};

}  // namespace ritzlp
