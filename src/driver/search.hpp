// The state of a run on its way to a verdict, and the solves that a remedy can ask for.
// Every call but the accessors is collective.
#pragma once

#include <functional>
#include <optional>

#include "check/outliers.hpp"
#include "driver/incumbent.hpp"
#include "driver/ipm_run.hpp"

namespace ritzlp {

class Search {
 public:
  // The arguments must outlive this object.
  Search(const SpreadModel& spread, const Options& options, Observer* observer, int& solves_left,
         Result& result);

  const SpreadModel& spread() const { return spread_; }
  const Options& options() const { return options_; }
  const Outliers& outliers() const { return outliers_; }
  bool has_solves_left() const { return solves_left_ > 0; }

  // The working model is the user's without what is set aside. Only incumbent about the user's
  // model give a verdict, but remedies go by those about the working one.
  const Checker& working() const { return found().checker(); }
  const Incumbent& found() const { return working_found_ ? *working_found_ : users_found_; }
  const Incumbent& users_found() const { return users_found_; }
  // Whether the working model has a verdict or a clear ray, so that solving it further is no use.
  bool is_settled() const;
  // The last iterate of the last solve that failed. Empty on all ranks if there is none.
  const PrimalDual& last_iterate() const { return last_iterate_; }

  // Solves the working model, from the user's start or checkpoint.
  void solve_working();
  void bring_back(Outliers::Kind kind);
  // Solves a model with the rows of the working one, which has the same optima and rays once
  // `restore` has mapped them.
  using Restore = std::function<PrimalDual(PrimalDual)>;
  void solve_equivalent(const Model& model, const Restore& restore, bool presolve = true);
  // Solves another model with those rows, until `has_enough` says so of a point. Its Farkas ray, if
  // it has one, is offered too.
  void solve_auxiliary(const Model& model,
                       const std::function<bool(const PrimalDual&)>& has_enough);

  // Solves a model with those rows that has no bearing on the verdict, to a relative gap or else to
  // the tolerance. It ends once a test accepts the values, or a point that lies far out on a ray.
  using TestOfValues = std::function<Verdict(std::span<const double>)>;
  void solve_aside(const Model& model, double gap, const TestOfValues& test_values,
                   const std::function<bool(const PrimalDual&, Ray)>& test_ray);
  // If the working model's own solve has ended on a ray, goes on with it towards the least move of
  // the one row that is marked. That spares a new presolve and the early iterations, but is not
  // always possible.
  void solve_with_moved_side(std::vector<double> marks, double gap,
                             const TestOfValues& test_values);

  // These show a point to both models. The first returns the user's model's verdict.
  Verdict offer_optimum(const PrimalDual& point, double spare_work = kInfinity);
  bool offer_feasible(std::span<const double> x);

 private:
  void set_working_model();
  void offer(const std::function<void(Incumbent&)>& show);
  bool offer_ray(PrimalDual far_out, Ray ray, Sense sense);
  Options later_options() const;
  void solve_for_verdict(const Checker& checker, const Options& options, const Restore& restore);
  void run(const IpmRun& task);
  void conclude(const IpmRun& task, IpmResult end);

  const SpreadModel& spread_;
  const Options& options_;
  Observer* observer_;
  int& solves_left_;
  Result& result_;
  Incumbent users_found_;
  Outliers outliers_;
  std::optional<Model> working_model_;  // unless it is the user's
  std::optional<Incumbent> working_found_;
  PrimalDual last_iterate_;
  std::shared_ptr<Workspace> diverged_;  // of the last solve, if that was of the working model
};

}  // namespace ritzlp
