// KSPCG on M y = r under a PCSHELL, with our stopping test and the Ritz values of P^-1 M.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "parallel/petsc.hpp"
#include "precond/shell.hpp"

namespace ritzlp {

// A PCSHELL that applies a Shell.
class ShellPc {
 public:
  // Collective. The tree and the shell must outlive this object.
  ShellPc(const RowTree& tree, Mat mat, const Shell& shell, const char* name);
  ShellPc(const ShellPc&) = delete;
  ShellPc& operator=(const ShellPc&) = delete;

  PC pc() const { return pc_; }
  const Shell& shell() const { return shell_; }
  // The largest magnitude in this rank's part of the last vector applied to: CG's residual.
  double largest_input() const;

 private:
  void apply(Vec x, Vec y);

  const RowTree& tree_;
  const Shell& shell_;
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
};

struct CgOutcome {
  bool converged = false;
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

  const RowTree& tree_;
  KspHandle ksp_;
  VecHandle rhs_, solution_;
  const ShellPc* pc_ = nullptr;
  CgTarget target_;
  CgOutcome outcome_;
  std::optional<Status> stop_;
};

}  // namespace ritzlp
