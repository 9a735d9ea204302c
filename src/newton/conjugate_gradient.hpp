// KSPCG on M y = r under a PCSHELL, with our stopping test and the Ritz values of P^-1 M.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "newton/normal_operator.hpp"
#include "parallel/petsc.hpp"
#include "precond/shell.hpp"

namespace ritzlp {

// A PCSHELL that applies a Shell.
class ShellPc {
 public:
  // Collective. The tree, the operator and the shell must outlive this object.
  ShellPc(const RowTree& tree, const NormalOperator& normal, const Shell& shell, const char* name);
  ShellPc(const ShellPc&) = delete;
  ShellPc& operator=(const ShellPc&) = delete;

  PC pc() const { return pc_; }
  const Shell& shell() const { return shell_; }
  // The largest magnitude in this rank's part of the last vector applied to: CG's residual.
  double largest_input() const;
  // CG applies P^-1 to its last residual only to test it. After `applications` of them, a residual
  // with no entry above `enough` gives zero instead, and so passes. An `enough` of zero ends this.
  void skip_small_residuals(double enough, int applications = 0) const;

 private:
  void apply(Vec x, Vec y);

  const RowTree& tree_;
  const NormalOperator& normal_;
  const Shell& shell_;
  mutable double enough_ = 0;
  mutable int applications_left_ = 0;
  std::vector<double> work_;
  Vec input_ = nullptr;
  PcHandle pc_;
};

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

class ConjugateGradient {
 public:
  static constexpr int kMostIterations = 20000;

  // Collective. Takes the KSP options of PETSc's database.
  ConjugateGradient(const RowTree& tree, Mat mat);
  ConjugateGradient(const ConjugateGradient&) = delete;
  ConjugateGradient& operator=(const ConjugateGradient&) = delete;

  // Collective. Starts from zero. Reads the owned part of `rhs`; `solution` gets valid ghosts.
  // Throws Stopped at a limit.
  CgOutcome solve(const ShellPc& pc, std::span<const double> rhs, const CgTarget& target,
                  std::span<double> solution);

 private:
  KSPConvergedReason test(int iteration, double energy);
  void keep_if_best();

  const RowTree& tree_;
  KspHandle ksp_;
  VecHandle rhs_, solution_, best_;
  double least_residual_ = kInfinity;  // that of best_
  const ShellPc* pc_ = nullptr;
  CgTarget target_;
  CgOutcome outcome_;
  std::optional<Status> stop_;
};

}  // namespace ritzlp
