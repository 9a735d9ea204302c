#include "newton/preconditioning.hpp"

#include <algorithm>
#include <cmath>

#include "kkt/methods.hpp"

namespace ritzlp {
namespace {

std::optional<double> if_known(double predicted_work) {
  return predicted_work > 0 && std::isfinite(predicted_work) ? std::optional(predicted_work)
                                                             : std::nullopt;
}

}  // namespace

Preconditioning::Preconditioning(const DistributedLp& lp, const Options& options, Rule rule)
    : system_(lp, options),
      team_(lp.team()),
      methods_(make_methods(system_)),
      controller_(team_, rule, priced(measure_problem()), options) {}

ProblemSize Preconditioning::measure_problem() const {
  const DistributedLp& lp = system_.lp;
  const auto [rows, columns, nonzeros] = team_.reduced(
      std::array{1.0 * lp.tree.owned(), 1.0 * lp.columns(), static_cast<double>(lp.nonzeros())},
      MPI_MAX);
  return {.rows = lp.total_rows,
          .local_rows = static_cast<Index>(rows),
          .local_columns = static_cast<Index>(columns),
          .local_nonzeros = static_cast<Offset>(nonzeros),
          .reduction_cost = team_.reduction_cost(),
          .linking_columns = lp.linking.total,
          .needs_complete = lp.linking.is_coupled};
}

ProblemSize Preconditioning::priced(ProblemSize size) const {
  for (const auto& method : methods_) method->price(size);
  return size;
}

void Preconditioning::update(std::span<const double> theta, double mu) {
  if (updates_ == 0 && !controller_.first_reason().empty()) {
    team_.say("Starting with " + controller_.first_reason());
    note_decision(controller_.first_reason(), false);
  }
  if (++updates_ == 2) {
    for (const auto& method : methods_) method->expect_new_scale();
  }
  system_.update(theta, mu);
  predicted_work_ = plan().predicted;
  set_up();
}

void Preconditioning::resume(const Plan& plan) {
  controller_.overrule(plan);
  for (const auto& method : methods_) method->stand_by(false);
  updates_ = 2;
}

void Preconditioning::set_up() {
  Statistics& statistics = system_.statistics;
  for (bool ready = false; !ready;) {
    const double before = team_.cost();
    const auto serves = [&](const auto& method) {
      return method->serves(plan(), controller_.size());
    };
    method_ = std::ranges::find_if(methods_, serves)->get();
    system_.wants_care = recovery_.wants_care();
    system_.normal.set_lift({});
    system_.normal.set_mode(LinkingMode::kComputed);
    // A basis that is given up has taken no turn from the others.
    const auto tell_others = [&] {
      for (const auto& other : methods_) {
        if (other.get() != method_) other->stand_by(method_->holds_factor());
      }
    };
    if (method_->holds_factor()) tell_others();
    ready = method_->set_up(plan());
    if (ready && !method_->holds_factor()) tell_others();
    controller_.reprice(priced(controller_.size()));
    statistics.setup_work += team_.cost() - before;
    statistics.product_work = system_.normal.product_work();
    statistics.factor_nonzeros = method_->pc().shell().nonzeros();
    if (!ready) replan("the basis is taking long");
  }
}

bool Preconditioning::handle_stall(const std::string& cause) {
  // A rule that sets budgets wants to be asked.
  const bool ask = std::isfinite(plan().budget);
  if (!ask && !recover(cause, true)) return false;
  if (!ask || replan(cause)) set_up();
  return true;
}

void Preconditioning::repeat_set_up(const std::string& reason) {
  report_recovery(reason, true);
  set_up();
}

// Asks the rule in the middle of an iteration. Returns whether the preconditioner must change.
bool Preconditioning::replan(const std::string& cause) {
  Statistics& statistics = system_.statistics;
  statistics.stalled = true;
  statistics.gap_ratio = system_.gap.ratio;
  statistics.gap_excess = system_.gap.excess;
  method_->explain_stall(plan());
  const std::string reason = controller_.decide(statistics);
  system_.other_work +=
      std::exchange(statistics.setup_work, 0) + std::exchange(statistics.cg_work, 0);
  statistics.cg_iterations = 0;
  statistics.stalled = false;
  if (reason.empty()) return false;
  statistics.ritz.reset();
  report_recovery(cause + "; " + reason, true);
  return true;
}

bool Preconditioning::recover(const std::string& cause, bool mid_iteration) {
  const std::optional<Decision> remedy =
      recovery_.next(plan(), controller_.size(), system_.options);
  if (!remedy) return false;
  controller_.overrule(remedy->plan);
  system_.statistics.ritz.reset();
  report_recovery(cause + "; " + remedy->reason, mid_iteration);
  return true;
}

void Preconditioning::report_recovery(const std::string& reason, bool mid_iteration) {
  team_.say("Recovery: " + reason);
  note_decision(reason, mid_iteration);
}

void Preconditioning::note_decision(const std::string& reason, bool mid_iteration) {
  decisions_.push_back({0, mid_iteration, reason, if_known(plan().predicted)});
}

void Preconditioning::finish_iteration(const GapLeft& gap, IterationRecord& record) {
  Statistics& statistics = system_.statistics;
  record.preconditioner = plan().preconditioner;
  record.eta = plan().eta;
  record.drop = plan().drop;
  record.solver_work = team_.max(system_.other_work + statistics.setup_work + statistics.cg_work);
  record.predicted_work = if_known(predicted_work_);
  record.ritz = statistics.ritz;
  record.factor_nonzeros =
      static_cast<Offset>(team_.sum(static_cast<double>(statistics.factor_nonzeros)));
  system_.gap = gap;
  statistics.gap_ratio = gap.ratio;
  statistics.gap_excess = gap.excess;
  for (const auto& method : methods_) {
    method->report(record, method.get() == method_);
    method->review_price(plan());
  }
  controller_.reprice(priced(controller_.size()));
  record.note = controller_.decide(statistics);
  if (!record.note.empty()) note_decision(record.note, false);
}

}  // namespace ritzlp
