#include "ipm/correctors.hpp"

#include <algorithm>
#include <cmath>

#include "ipm/parameters.hpp"

namespace ritzlp {
namespace {

// Only the final direction is stepped along, so only it must reduce the residuals.
Accuracy rough(Accuracy accuracy) {
  accuracy.residual = accuracy.dual = kInfinity;
  return accuracy;
}

struct Prediction {
  StepLengths step;
  double sigma = 0;
};

Prediction predict(Team& team, NewtonEquations& equations, const DirectionTask& task,
                   Iterate& direction) {
  const Iterate& point = task.point;
  Accuracy accuracy = rough(task.accuracy(1));
  accuracy.energy *= tuning::kPredictorSlack;
  equations.set_targets(
      [x = point.primal.data(), z = point.dual.data()](Index k) { return -x[k] * z[k]; });
  equations.solve(accuracy, direction);
  const StepLengths step = longest_steps(team, point, direction);
  const double products = task.measures.complementarity;
  if (products == 0) return {step, 0};
  const double ratio = complementarity_after(team, point, direction, step) / products;
  return {step, std::clamp(std::pow(ratio, 3), tuning::kLeastSigma, tuning::kMostSigma)};
}

double mean(const StepLengths& step) { return (step.primal + step.dual) / 2; }

double stretched(double step) {
  return std::min(1.0, tuning::kCorrectorFactor * step + tuning::kCorrectorStretch);
}

}  // namespace

void find_plain_direction(Team& team, NewtonEquations& equations, const DirectionTask& task,
                          Iterate& direction) {
  const double sigma = predict(team, equations, task, direction).sigma;
  equations.set_targets(
      [mu = sigma * task.measures.mu, x = task.point.primal.data(), z = task.point.dual.data(),
       dx = direction.primal.data(),
       dz = direction.dual.data()](Index k) { return -x[k] * z[k] + (mu - dx[k] * dz[k]); });
  equations.solve(task.accuracy(sigma), direction);
}

void find_corrected_direction(Team& team, NewtonEquations& equations, const DirectionTask& task,
                              Iterate& direction, Iterate& scratch) {
  const Iterate& point = task.point;
  const auto [affine, sigma] = predict(team, equations, task, direction);
  const double mu = sigma * task.measures.mu;
  const double *x = point.primal.data(), *z = point.dual.data();
  const double *dx = direction.primal.data(), *dz = direction.dual.data();
  const Accuracy accuracy = rough(task.accuracy(1));

  // The first terms are the predictor's own error, which an iterative solver may have left here.
  const double share =
      std::min(1.0, std::sqrt(affine.primal * affine.dual) / tuning::kStepForFullSecondOrder);
  equations.set_targets([=](Index k) {
    return mu - share * dx[k] * dz[k] - (x[k] * z[k] + z[k] * dx[k] + x[k] * dz[k]);
  });
  double last_cost = 0;
  const auto correct = [&](double least_weight, double most_weight) {
    const double before = team.cost();
    equations.correct(direction, accuracy, scratch);
    const Blend best = best_blend(team, point, direction, scratch, least_weight, most_weight);
    equations.add(scratch, best.weights, direction);
    last_cost = team.cost() - before;
    return best.step;
  };
  StepLengths step = correct(1, 1);
  for (int round = 0; round < tuning::kMostCorrectors &&
                      std::min(step.primal, step.dual) < tuning::kLongEnoughStep;
       ++round) {
    const StepLengths aim{stretched(step.primal), stretched(step.dual)};
    equations.set_targets(
        [=, low = tuning::kLowProduct * mu, high = tuning::kHighProduct * mu](Index k) {
          const double product = (x[k] + aim.primal * dx[k]) * (z[k] + aim.dual * dz[k]);
          return std::max(std::min(std::max(product, low), high) - product, -high);
        });
    const double before = mean(step);
    step = correct(0, tuning::kMostCorrectorWeight);
    const double hope = std::min(mean(step) - before, 1 - mean(step));
    const auto [cost, total] =
        team.reduced(std::array{last_cost, team.cost() - task.cost_before}, MPI_MAX);
    if (hope * total <= tuning::kLeastCorrectorReturn * mean(step) * cost) break;
  }
  equations.refine(task.accuracy(sigma), direction, scratch);
}

}  // namespace ritzlp
