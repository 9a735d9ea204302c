// The Newton equations of iterate.hpp's system at one point, with the complementarity rows
//
//   dual_k d primal_k + primal_k d dual_k = target_k.
//
// They are solved by way of Theta = 1 / (q + z/x + v/w). The dual equations are met whatever the
// error of the linear solver, but for a tiny proximal term, which keeps the largest Theta from
// drowning the others.
//
// A *direction* removes the point's residuals. A *correction* is added to a direction, and changes
// only its products, so any multiple of its primal part and any of its dual part will do. With
// a quadratic objective the two multiples must be equal.
#pragma once

#include <span>
#include <vector>

#include "ipm/iterate.hpp"
#include "ipm/linear_solver.hpp"
#include "ipm/step_length.hpp"
#include "sparse/unroll.hpp"

namespace ritzlp {

// Every call is collective.
class NewtonEquations {
 public:
  // All must outlive this object. `residuals` are those of `point`.
  NewtonEquations(const DistributedLp& lp, LinearSolver& solver, const Iterate& point,
                  const Residuals& residuals);

  // Hands Theta to the solver. `cap` is added to its inverse, and `rho` is the proximal weight.
  void update(double mu, double rho, double cap);

  // Not collective. target(k) is that of pair k in the next solve. It is called for several pairs
  // at once, and should capture pointers by value.
  template <class Target>
  void set_targets(Target target) {
    const Index boxed = lp_.boxed(), first = lp_.boxed_begin;
    const double* primal = point_.primal.data();
    const auto pull = [=](Index k) { return -target(k) / primal[k]; };
    for_each_at_once(0, first, [=, g = g_.data()](Index j) { g[j] = pull(boxed + j); });
    for_each_at_once(0, boxed,
                     [=, g = g_.data() + first, lower = lower_pull_.data(),
                      upper = upper_pull_.data()](Index k) {
                       lower[k] = pull(boxed + first + k);
                       upper[k] = pull(k);
                       g[k] = lower[k] - upper[k];
                     });
    std::fill(g_.begin() + lp_.free_begin, g_.end(), 0.0);
    lp_.team().count_work(point_.pairs());
  }

  void solve(const Accuracy& accuracy, Iterate& direction);
  // The shortest step to A x = b, in the norm that Theta gives.
  void solve_primal(const Accuracy& accuracy, Iterate& direction);

  // A correction to the direction of the last solve().
  void correct(const Iterate& direction, const Accuracy& accuracy, Iterate& correction);
  // Adds these multiples of the last correction.
  void add(const Iterate& correction, const StepLengths& weights, Iterate& direction);
  // Corrects what the direction leaves of the residuals, if that is more than `accuracy` allows.
  void refine(const Accuracy& accuracy, Iterate& direction, Iterate& scratch);

  // The most that the proximal term leaves in a dual equation, after a full step.
  double held_back(const Iterate& direction) const;

 private:
  void complete(bool is_direction, Iterate& direction);
  void find_primal_left(const Iterate& direction);

  const DistributedLp& lp_;
  LinearSolver& solver_;
  const Iterate& point_;
  const Residuals& residuals_;
  std::vector<double> theta_, g_, at_dy_;
  std::vector<double> bent_;  // A' dy - Q dx; empty in a linear program
  std::vector<float> proximal_;
  std::vector<double> lower_pull_, upper_pull_;  // of the boxed columns: -target / primal
  std::vector<double> linking_at_dy_;            // of the whole direction
  std::vector<double> primal_left_;              // a row vector
  bool has_estimates_ = false;                   // the direction has parts that nothing has checked
};

}  // namespace ritzlp
