// One way to solve M dy = r by CG: a preconditioner with its set-up, its solve, its ways to mend a
// solve that fails, and what it knows of its own price. Every call is collective.
//
// The defaults are those of a factor of M that leaves its error in the primal equations.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>

#include "ipm/linear_solver.hpp"
#include "kkt/system.hpp"
#include "krylov/shell_pc.hpp"

namespace ritzlp {

class KktMethod {
 public:
  // `system` must outlive this object.
  explicit KktMethod(KktSystem& system) : system_(system) {}
  KktMethod(const KktMethod&) = delete;
  KktMethod& operator=(const KktMethod&) = delete;
  virtual ~KktMethod() = default;

  // Price. These come to every method, whether or not it is in use.

  // Not collective. Whether this is the method that carries out the plan.
  virtual bool serves(const Plan& plan, const ProblemSize& size) const = 0;
  // Not collective. Fills in what the switch rule needs to predict this method's work.
  virtual void price(ProblemSize& /*size*/) const {}
  // After an iteration under this plan. The method may do work that makes its price more exact.
  virtual void review_price(const Plan& /*plan*/) {}
  virtual void report(IterationRecord& /*record*/, bool /*is_in_use*/) {}

  // Set-up.

  // Prepares the preconditioner and CG's operator. False if the plan's budget ran out first.
  virtual bool set_up(const Plan& plan) = 0;
  // Another method has the turn. If that one holds a factor, it needs the memory.
  virtual void stand_by(bool /*frees_memory*/) {}
  virtual bool holds_factor() const { return true; }
  // The Theta of the first step follows that of the starting point, which is all ones.
  virtual void expect_new_scale() {}

  // Solve.

  virtual const ShellPc& pc() const = 0;
  // Adds its own limits to the target of a solve.
  virtual void aim(CgTarget& target, const Accuracy& accuracy, const Plan& plan) const;
  virtual CgOutcome run_cg(std::span<const double> rhs, const CgTarget& target,
                           std::span<double> solution);
  // Whether CG's operator is not quite M, so that the true residual must be solved for again.
  virtual bool approximates_operator() const { return false; }
  // If so, finish() moves the residual into dx, and the primal equations hold to rounding.
  virtual bool is_exact_in_rows() const { return false; }
  virtual void finish(std::span<double> /*residual*/, std::span<double> /*dx*/) const {}

  // Mending.

  // CG has converged, but its residual has drifted from the true one.
  virtual void mend_drift(const Plan& /*plan*/) { system_.stop_assembling(); }
  // CG has broken down. False if nothing has changed.
  virtual bool mend_breakdown() { return system_.stop_assembling(); }
  // CG has not converged on `rhs`. If the set-up is to blame and can be done better, this prepares
  // that and returns the cause and the remedy in words.
  virtual std::optional<std::string> mend_set_up(const CgOutcome& /*outcome*/,
                                                 std::span<const double> /*rhs*/) {
    return std::nullopt;
  }
  // Whether what a failed solve leaves is rounding, which no other plan would remove.
  virtual bool fails_only_by_rounding() const { return false; }
  // Adds what it knows of a stall to the statistics, before the rule is asked.
  virtual void explain_stall(const Plan& /*plan*/) {}

 protected:
  // A preconditioner, and the PCSHELL that applies it.
  template <class Method>
  struct Shelled {
    template <class... Rest>
    Shelled(const char* name, const KktSystem& system, Rest&&... rest)
        : shell(system.lp.tree, std::forward<Rest>(rest)...),
          pc(system.lp.tree, system.normal, shell, name) {}
    Method shell;
    ShellPc pc;
  };

  KktSystem& system_;
};

}  // namespace ritzlp
