// A PCSHELL that applies a Shell, to vectors of which each rank has the rows that it owns.
#pragma once

#include <vector>

#include "krylov/conjugate_gradient.hpp"
#include "krylov/normal_operator.hpp"
#include "precond/shell.hpp"

namespace ritzlp {

class ShellPc final : public CgPc {
 public:
  // Collective. The tree, the operator and the shell must outlive this object.
  ShellPc(const RowTree& tree, const NormalOperator& normal, const Shell& shell, const char* name);
  ShellPc(const ShellPc&) = delete;
  ShellPc& operator=(const ShellPc&) = delete;

  const Shell& shell() const { return shell_; }

  PC pc() const override { return pc_; }
  // CG applies P^-1 to its last residual only to test it. So a residual that is small enough for
  // the target gives zero instead, and passes.
  void aim_at(const CgTarget& target) const override;
  double largest_residual() const override;
  bool residual_is_within_target() const override { return largest_residual() <= target_.residual; }

 private:
  void apply(Vec x, Vec y);

  const RowTree& tree_;
  const NormalOperator& normal_;
  const Shell& shell_;
  mutable CgTarget target_;
  mutable int applications_left_ = 0;  // before a small residual may pass
  std::vector<double> work_;           // empty until a Vec without ghosts comes
  Vec input_ = nullptr;
  PcHandle pc_;
};

}  // namespace ritzlp
