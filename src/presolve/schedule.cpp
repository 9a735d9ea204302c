#include "presolve/schedule.hpp"

#include <array>

#include "presolve/rules.hpp"

namespace ritzlp::reduction {
namespace {

// Substitutions that add the fewest nonzeros go first, since each one makes its neighbours dearer.
constexpr std::array<Offset, 4> kFillLimits{-2, 0, 4, 10};

// A round of sweeps costs a pass over the model, and is repeated if it removed this share of it.
constexpr double kWorthwhileShare = 0.01;
constexpr int kMostRounds = 10;

// How often one settling returns to long lines that changed only a little.
constexpr int kMostReturns = 20;

constexpr int kVisitsPerPoll = 1 << 14;

struct Stopped {};

class Schedule {
 public:
  Schedule(Problem& problem, const std::function<bool()>& stop) : problem_(problem), stop_(stop) {}

  void run() {
    poll();
    settle();
    for (int round = 0; round < kMostRounds; ++round) {
      substitute_all();
      const Offset before = problem_.size();
      sweep(merge_parallel_columns);
      sweep(merge_parallel_rows);
      sweep(fix_dominated_columns);
      if (static_cast<double>(before - problem_.size()) <= kWorthwhileShare * before) break;
    }
    substitute_all();
    // These two hide structure from the other rules, so they come last.
    sweep(absorb_slack_columns);
    sweep(drop_implied_bounds);
    substitute_all();
  }

 private:
  void poll() {
    if (stop_ && stop_()) throw Stopped{};
    visits_ = 0;
  }

  void count_visit() {
    if (++visits_ == kVisitsPerPoll) poll();
  }

  void visit_row(Index i) {
    if (problem_.row_removed(i)) return;
    count_visit();
    problem_.measure_row(i);
    if (remove_forcing_row(problem_, i) || remove_redundant_row(problem_, i) ||
        remove_singleton_row(problem_, i) || remove_doubleton_equation(problem_, i)) {
      return;
    }
    find_implied_free(problem_, i);
  }

  void visit_column(Index j) {
    if (problem_.column(j).removed) return;
    count_visit();
    if (remove_fixed_column(problem_, j) || fix_unlocked_column(problem_, j)) return;
    problem_.recount(j);
    problem_.hint_implied(j, {});
  }

  bool settled() const { return problem_.changed_rows.empty() && problem_.changed_columns.empty(); }

  // Applies the cheap rules until none applies.
  void settle(int returns = kMostReturns) {
    do {
      while (!settled()) {
        problem_.changed_columns.drain([&](Index j) { visit_column(j); });
        problem_.changed_rows.drain([&](Index i) { visit_row(i); });
      }
      if (returns-- == 0) return;
      problem_.changed_columns.push_postponed();
      problem_.changed_rows.push_postponed();
    } while (!settled());
  }

  void sweep(void (*rule)(Problem&)) {
    poll();
    rule(problem_);
    settle();
  }

  void substitute_all() {
    std::vector<Index> too_dear;
    for (const Offset fill_limit : kFillLimits) {
      for (const Index j : too_dear) problem_.candidates.push(j);
      too_dear.clear();
      problem_.candidates.push_postponed();
      while (!problem_.candidates.empty()) {
        problem_.candidates.drain([&](Index j) {
          if (problem_.column(j).removed) return;
          count_visit();
          const Attempt attempt = substitute_implied_free(problem_, j, fill_limit);
          if (attempt == Attempt::kTooMuchFill) too_dear.push_back(j);
        });
        settle(0);
      }
      settle();
    }
  }

  Problem& problem_;
  const std::function<bool()>& stop_;
  int visits_ = 0;
};

}  // namespace

void reduce(Problem& problem, const std::function<bool()>& stop) {
  try {
    Schedule(problem, stop).run();
  } catch (const Stopped&) {
    // Polls fall between reductions, where the problem is consistent.
  }
}

}  // namespace ritzlp::reduction
