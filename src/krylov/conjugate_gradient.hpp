// KSPCG on M y = r under a PCSHELL, with our stopping test and the Ritz values of P^-1 M.
#pragma once

#include <limits>
#include <optional>
#include <span>

#include "comm/petsc.hpp"
#include "sparse/magnitude.hpp"
#include "tree/row_tree.hpp"

namespace ritzlp {

// CG stops when r' P^-1 r is at most max(energy, relative^2 times its first value), and no entry of
// r is above `residual`.
struct CgTarget {
  double energy = 0, relative = 0, residual = kInfinity;
  int max_iterations = 0;
  // Ritz values cost the square of the iterations.
  int longest_for_ritz = std::numeric_limits<int>::max();
  // It also stops when no entry of r is above this: after one step, or at once if r is what a
  // starting solution leaves.
  double enough = 0;
  bool has_start = false;
  // CG's residual is not monotone. With this, a failed solve gives its iterate of least residual.
  bool keeps_best = false;
};

struct CgOutcome {
  bool converged = false;
  bool improved = false;  // the solution is no worse than zero
  int iterations = 0;
  double first_energy = 0, last_energy = 0;
  std::optional<Spectrum> ritz;
};

// A PCSHELL as CG uses it. CG applies it to every residual, so it can also measure the last one.
class CgPc {
 public:
  virtual ~CgPc() = default;

  virtual PC pc() const = 0;
  // Comes before each solve, and with an empty target after it.
  virtual void aim_at(const CgTarget& target) const = 0;
  // Collective. The largest magnitude in the residual, and whether the target's bound holds for it.
  virtual double largest_residual() const = 0;
  virtual bool residual_is_within_target() const = 0;
};

class ConjugateGradient {
 public:
  static constexpr int kMostIterations = 20000;

  // Collective. Takes the KSP options of PETSc's database. All of CG's vectors are duplicates of
  // `pattern`, of which a rank's part begins with the rows that it owns.
  ConjugateGradient(const RowTree& tree, Mat mat, VecHandle pattern);
  ConjugateGradient(const ConjugateGradient&) = delete;
  ConjugateGradient& operator=(const ConjugateGradient&) = delete;

  // Collective. Starts from zero. Reads the owned part of `rhs`; `solution` gets valid ghosts.
  // Throws Stopped at a limit.
  CgOutcome solve(const CgPc& pc, std::span<const double> rhs, const CgTarget& target,
                  std::span<double> solution);

 private:
  KSPConvergedReason test(int iteration, double energy);
  void keep_if_best();

  const RowTree& tree_;
  KspHandle ksp_;
  VecHandle rhs_, solution_, best_;
  double least_residual_ = kInfinity;  // that of best_
  const CgPc* pc_ = nullptr;
  CgTarget target_;
  CgOutcome outcome_;
  std::optional<Status> stop_;
};

}  // namespace ritzlp
