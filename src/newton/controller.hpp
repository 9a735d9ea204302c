// Rank 0 applies the switch rule to the statistics of all ranks and broadcasts its decision.
#pragma once

#include <string>
#include <vector>

#include "comm/team.hpp"
#include "switching/rule.hpp"

namespace ritzlp {

class Controller {
 public:
  Controller(Team& team, Rule rule, const ProblemSize& size, const Options& options);

  // The same on every rank.
  const Plan& plan() const { return plan_; }
  void overrule(const Plan& plan) { plan_ = plan; }
  // Why the first plan is not the options' own; empty if it is.
  const std::string& first_reason() const { return first_reason_; }

  const ProblemSize& size() const { return size_; }
  void reprice(const ProblemSize& size) { size_ = size; }

  // Collective. Takes this rank's statistics of an iteration, and returns the reason for a change.
  std::string decide(Statistics statistics);

  // Complete on rank 0.
  std::vector<Statistics>& history() { return history_; }

 private:
  Team& team_;
  Rule rule_;
  ProblemSize size_;
  Options options_;
  Plan plan_;
  std::string first_reason_;
  std::vector<Statistics> history_;
};

}  // namespace ritzlp
