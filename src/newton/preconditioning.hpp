// Sets up, for each Theta, the KKT method that the controller plans, and changes the plan when it
// fails. Every call is collective.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "kkt/method.hpp"
#include "newton/controller.hpp"
#include "newton/recovery.hpp"

namespace ritzlp {

class Preconditioning {
 public:
  // `lp` must outlive this object.
  Preconditioning(const DistributedLp& lp, const Options& options, Rule rule);

  // Starts an iteration. `theta` stays valid until the next call.
  void update(std::span<const double> theta, double mu);
  // Goes on with a saved plan. Comes before the first update().
  void resume(const Plan& plan);
  // Reports on the iteration, and lets the controller plan the next.
  void finish_iteration(const GapLeft& gap, IterationRecord& record);

  // The changes of plan since the last call, without their iterations.
  std::vector<DecisionRecord> take_decisions() { return std::exchange(decisions_, {}); }

  const Plan& plan() const { return controller_.plan(); }
  KktSystem& system() { return system_; }
  const KktSystem& system() const { return system_; }
  // The one that was last set up. Null before the first update().
  KktMethod* method() const { return method_; }

  // After a CG solve that did not converge. False if nothing is left to try.
  bool handle_stall(const std::string& cause);
  // Sets the method up again, after it has mended itself in the way that `reason` gives.
  void repeat_set_up(const std::string& reason);
  // Overrules the plan with a more careful one, from the next set-up on. False if there is none.
  bool recover(const std::string& cause, bool mid_iteration);

 private:
  ProblemSize measure_problem() const;
  ProblemSize priced(ProblemSize size) const;
  void set_up();
  bool replan(const std::string& cause);
  void report_recovery(const std::string& reason, bool mid_iteration);
  void note_decision(const std::string& reason, bool mid_iteration);

  KktSystem system_;
  Team& team_;
  std::vector<std::unique_ptr<KktMethod>> methods_;
  KktMethod* method_ = nullptr;
  Controller controller_;
  Recovery recovery_;
  int updates_ = 0;
  double predicted_work_ = 0;  // of this iteration
  std::vector<DecisionRecord> decisions_;
};

}  // namespace ritzlp
