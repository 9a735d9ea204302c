// The order in which the rules run: cheap ones after every change, sweeps while they pay.
#include "presolve/presolve.hpp"

#include <array>

#include "presolve/parameters.hpp"
#include "presolve/restorer.hpp"
#include "presolve/rules.hpp"

namespace ritzlp::reduction {
namespace {

// Substitutions that add the fewest nonzeros go first, since each one makes its neighbours dearer.
constexpr std::array<Offset, 4> kFillLimits{-2, 0, 3, 6};

constexpr int kVisitsPerPoll = 1 << 14;

struct Stopped {};

using Rule = void (*)(Problem&);

struct Sweep {
  Rule rule;
  double rows = kInfinity, nonzeros = kInfinity;  // before its last run
};

class Schedule {
 public:
  Schedule(Problem& problem, const std::function<bool()>& stop) : problem_(problem), stop_(stop) {}

  void run() {
    poll();
    settle();
    std::array sweeps{Sweep{merge_parallel_rows}, Sweep{remove_implied_rows},
                      Sweep{merge_parallel_columns}, Sweep{fix_dominated_columns}};
    repeat(sweeps);
    sweep(sparsify_with_equations);
    // Slacks and implied bounds hide structure from the other rules, so they come last.
    sweep(absorb_slack_columns);
    repeat(sweeps);
    sweep(drop_implied_bounds);
  }

 private:
  void poll() {
    if (stop_ && stop_()) throw Stopped{};
    visits_ = 0;
  }

  void count_visit() {
    if (++visits_ == kVisitsPerPoll) poll();
  }

  template <class Apply>
  static void unless_contradicted(const Apply& apply) {
    try {
      apply();
    } catch (const NoOptimum&) {
      // The rule has changed nothing, and the others go on.
    }
  }

  template <class Visit>
  void drain_rows(WorkQueue& queue, Visit visit) {
    queue.drain(visit, [&](Index i, int depth) { problem_.prefetch_row(i, depth); });
  }

  template <class Visit>
  void drain_columns(WorkQueue& queue, int deepest, Visit visit) {
    queue.drain(visit, [&](Index j, int depth) {
      if (depth <= deepest) problem_.prefetch_column(j, depth);
    });
  }

  void visit_row(Index i) {
    if (problem_.row_removed(i) || problem_.row_frozen(i)) return;
    count_visit();
    unless_contradicted([&] {
      if (remove_forcing_row(problem_, i) || remove_redundant_row(problem_, i)) return;
      if (!remove_singleton_row(problem_, i)) remove_doubleton_equation(problem_, i);
    });
  }

  void visit_column(Index j) {
    if (problem_.column(j).removed || problem_.column_frozen(j)) return;
    count_visit();
    unless_contradicted([&] {
      if (remove_fixed_column(problem_, j) || fix_unlocked_column(problem_, j)) return;
      problem_.recount(j);
      problem_.hint_implied(j, {});
    });
  }

  bool settled() const { return problem_.changed_rows.empty() && problem_.changed_columns.empty(); }

  // Applies the cheap rules until none applies.
  void settle(int returns = tuning::kMostReturnsToLongLines) {
    do {
      while (!settled()) {
        drain_columns(problem_.changed_columns, 1, [&](Index j) { visit_column(j); });
        drain_rows(problem_.changed_rows, [&](Index i) { visit_row(i); });
      }
      if (returns-- == 0) return;
      problem_.changed_columns.push_postponed();
    } while (!settled());
  }

  void sweep(Rule rule) {
    poll();
    unless_contradicted([&] { rule(problem_); });
    settle();
  }

  bool is_due(const Sweep& last) const {
    const auto nonzeros = static_cast<double>(problem_.matrix().nonzeros());
    const double share =
        nonzeros < tuning::kSmallModelNonzeros ? 1 : 1 - tuning::kShrinkingForAnotherRound;
    return problem_.rows_left() < share * last.rows || nonzeros < share * last.nonzeros;
  }

  void repeat(std::span<Sweep> sweeps) {
    for (int round = 0; round < tuning::kMostPresolveRounds; ++round) {
      substitute_all();
      bool swept = false;
      for (Sweep& next : sweeps) {
        if (!is_due(next)) continue;
        const Sweep before{next.rule, static_cast<double>(problem_.rows_left()),
                           static_cast<double>(problem_.matrix().nonzeros())};
        sweep(next.rule);
        next = before;
        swept = true;
      }
      if (!swept) return;
    }
  }

  bool find_candidates() {
    drain_rows(problem_.unscanned_rows, [&](Index i) {
      if (!problem_.row_removed(i)) find_implied_free(problem_, i);
    });
    return !problem_.candidates.empty();
  }

  void substitute_all() {
    std::vector<std::pair<Index, Offset>> too_dear;  // columns and their fill
    for (const Offset fill_limit : kFillLimits) {
      std::erase_if(too_dear, [&](const auto& dear) {
        if (dear.second <= fill_limit) problem_.candidates.push(dear.first);
        return dear.second <= fill_limit;
      });
      problem_.unscanned_rows.push_postponed();
      problem_.candidates.push_postponed();
      while (find_candidates()) {
        drain_columns(problem_.candidates, 2, [&](Index j) {
          if (problem_.column(j).removed) return;
          count_visit();
          const std::optional<Offset> fill = substitute_implied_free(problem_, j, fill_limit);
          if (fill && *fill <= kFillLimits.back()) too_dear.emplace_back(j, *fill);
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
}  // namespace ritzlp::reduction

namespace ritzlp {

Presolved presolve(const Model& model, const std::function<bool()>& stop, Frozen frozen) {
  return reduction::presolve_with(model, [&](reduction::Problem& problem) {
    problem.freeze(frozen.rows, frozen.columns);
    try {
      reduction::Schedule(problem, stop).run();
    } catch (const reduction::Stopped&) {
      // Polls fall between reductions, where the problem is consistent.
    }
  });
}

}  // namespace ritzlp
