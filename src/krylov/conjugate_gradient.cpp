#include "krylov/conjugate_gradient.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ritzlp {

ConjugateGradient::ConjugateGradient(const RowTree& tree, Mat mat, VecHandle pattern)
    : tree_(tree), solution_(std::move(pattern)) {
  check(VecDuplicate(solution_, rhs_.out()));
  check(VecSet(rhs_, 0));
  check(KSPCreate(tree.team().comm(), ksp_.out()));
  check(KSPSetOperators(ksp_, mat, mat));
  check(KSPSetFromOptions(ksp_));
  // What follows is the method, and no option changes it. KSPCG sizes its Lanczos arrays once, so
  // its own limit stays at the largest and test() applies each solve's.
  check(KSPSetType(ksp_, KSPCG));
  check(KSPSetNormType(ksp_, KSP_NORM_NATURAL));
  check(KSPSetInitialGuessNonzero(ksp_, PETSC_FALSE));
  check(KSPSetTolerances(ksp_, 0, 0, PETSC_DEFAULT, kMostIterations + 1));
  check(KSPSetComputeSingularValues(ksp_, PETSC_TRUE));
  check(KSPSetConvergenceTest(
      ksp_,
      [](KSP, PetscInt iteration, PetscReal norm, KSPConvergedReason* reason, void* self) {
        return callback([&] {
          *reason =
              static_cast<ConjugateGradient*>(self)->test(static_cast<int>(iteration), norm * norm);
        });
      },
      this, nullptr));
}

KSPConvergedReason ConjugateGradient::test(int iteration, double energy) {
  constexpr int kStopTestEvery = 16;
  Team& team = tree_.team();
  if (iteration == 0) outcome_.first_energy = energy;
  outcome_.last_energy = energy;
  if (!std::isfinite(energy)) return KSP_DIVERGED_NANORINF;
  if (target_.keeps_best) keep_if_best();
  const double wanted = target_.relative * target_.relative * outcome_.first_energy;
  // The first step is paid for by now.
  const bool must_step = iteration == 0 && target_.enough > 0 && !target_.has_start && energy > 0;
  if (!must_step && energy <= std::max(target_.energy, wanted) &&
      (std::isinf(target_.residual) || pc_->residual_is_within_target())) {
    return KSP_CONVERGED_ATOL;
  }
  if (iteration % kStopTestEvery == kStopTestEvery - 1) stop_ = team.agreed_stop();
  return stop_ || iteration >= std::min(target_.max_iterations, kMostIterations)
             ? KSP_DIVERGED_ITS
             : KSP_CONVERGED_ITERATING;
}

void ConjugateGradient::keep_if_best() {
  const double residual = pc_->largest_residual();
  if (residual >= least_residual_) return;
  least_residual_ = residual;
  if (best_ == nullptr) check(VecDuplicate(solution_, best_.out()));
  check(VecCopy(solution_, best_));
}

CgOutcome ConjugateGradient::solve(const CgPc& pc, std::span<const double> rhs,
                                   const CgTarget& target, std::span<double> solution) {
  Team& team = tree_.team();
  const Profile::Scope scope(team.profile(), Phase::kSolves);
  pc_ = &pc;
  target_ = target;
  outcome_ = {};
  stop_.reset();
  least_residual_ = kInfinity;
  std::copy_n(rhs.begin(), tree_.owned(), VecArray<double>(rhs_).span().begin());
  check(KSPSetPC(ksp_, pc.pc()));
  pc.aim_at(target);
  check(KSPSolve(ksp_, rhs_, solution_));
  pc.aim_at({});
  if (stop_) throw Stopped{*stop_};

  KSPConvergedReason reason{};
  PetscInt iterations = 0;
  check(KSPGetConvergedReason(ksp_, &reason));
  check(KSPGetIterationNumber(ksp_, &iterations));
  outcome_.converged = reason > 0;
  outcome_.iterations = static_cast<int>(iterations);
  // A breakdown leaves the last row of the tridiagonal unfinished.
  if (iterations >= 2 && iterations <= target.longest_for_ritz &&
      (reason > 0 || reason == KSP_DIVERGED_ITS)) {
    Spectrum ritz;
    check(KSPComputeExtremeSingularValues(ksp_, &ritz.max, &ritz.min));
    if (ritz.min > 0 && std::isfinite(ritz.max)) outcome_.ritz = ritz;
  }
  if (reason == KSP_DIVERGED_NANORINF || reason == KSP_DIVERGED_PC_FAILED) {
    check(VecSet(solution_, 0));
    check(PCSetFailedReason(pc.pc(), PC_NOERROR));
    outcome_.last_energy = kInfinity;
  }
  const bool falls_back = !outcome_.converged && std::isfinite(least_residual_);
  if (falls_back) check(VecCopy(best_, solution_));
  outcome_.improved =
      outcome_.converged || falls_back || outcome_.last_energy < outcome_.first_energy;
  std::copy_n(VecArray<const double>(solution_).span().begin(), tree_.owned(), solution.begin());
  tree_.share_down(solution.data());
  // KSPCG's own part: two inner products and three updates an iteration.
  team.count_work(2.0 * tree_.owned() * outcome_.iterations);
  if (team.size() > 1) team.load().reductions += 2 * outcome_.iterations + 1;
  return outcome_;
}

}  // namespace ritzlp
