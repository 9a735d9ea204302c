// The interior-point iteration on one form: its start, its limits, its tests and its records.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "checkpoint/checkpointer.hpp"
#include "driver/ipm_run.hpp"
#include "ipm/moved_side.hpp"
#include "ipm/predictor_corrector.hpp"
#include "ipm/progress.hpp"
#include "ipm/ray_search.hpp"
#include "newton/hybrid_solver.hpp"
#include "reduce/reduction.hpp"

namespace ritzlp {

// What one iteration has set up, and another can go on with.
struct Workspace {
  // Collective.
  explicit Workspace(std::unique_ptr<Reduction> made)
      : reduction(std::move(made)),
        lp(reduction->distribute()),
        primal_scale(residual_scale(lp.team(), lp.b)) {}

  std::unique_ptr<Reduction> reduction;
  DistributedLp lp;
  double primal_scale;  // from before any side has moved
  std::optional<HybridSolver> solver;
  double first_gap = 0;
  std::optional<Iterate> last;  // if a Farkas ray has ended the iteration
  std::optional<MovedSide> moved;
};

// The arguments must outlive this object. Its calls are collective.
class Iteration {
 public:
  Iteration(Workspace& space, const IpmRun& task, Checkpointer& checkpointer, Result& result,
            Observer* observer);

  // Begins from the checkpoint, the workspace's last iterate, or `earlier`, a point of the form.
  IpmResult run(std::optional<PrimalDual> earlier);
  bool started_warm() const { return started_warm_; }

 private:
  PredictorCorrector& start(std::optional<PrimalDual> earlier);
  Iterate first_point(std::optional<PrimalDual> earlier);
  Outcome iterate(PredictorCorrector& method);
  Excess excess_of(const Termination& ending, const PredictorCorrector& method) const;
  void sharpen(PredictorCorrector& method);
  void stop_at_limits();
  bool finds_ray(const PredictorCorrector& method);
  void record_decisions(int iteration);
  void observe(const PredictorCorrector& method);
  void restore(std::span<const double> local_x, std::span<const double> local_y,
               Phase phase = Phase::kCheck);
  void save();
  Termination test_point(const Iterate& point);
  void report(const Measures& measures, const StepLengths& step, double work);

  Workspace& space_;
  Team& team_;
  const DistributedLp& lp_;
  const IpmRun& task_;
  Checkpointer& checkpointer_;
  Result& result_;
  Observer* observer_;
  HybridSolver& solver_;
  std::int64_t earlier_cg_iterations_;
  Progress progress_;
  RaySearch rays_;
  std::optional<PredictorCorrector> method_;  // once there is a point
  bool has_best_ = false, started_warm_ = false, ends_on_row_ray_ = false;
  int tests_ = 0;  // of points
  std::vector<double> best_x_, best_y_;
  PrimalDual restored_;
};

}  // namespace ritzlp
