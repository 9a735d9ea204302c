#include "newton/controller.hpp"

#include <utility>

#include "kkt/parameters.hpp"
#include "switching/fill.hpp"

namespace ritzlp {

Controller::Controller(Team& team, Rule rule, const ProblemSize& size, const Options& options)
    : team_(team), rule_(rule), size_(size), options_(options) {
  const bool hybrid = options.preconditioner == Preconditioner::kHybrid;
  plan_ = {hybrid ? Preconditioner::kCcf : options.preconditioner, options.eta,
           options.extensions ? tuning::kFirstDrop : 0};
  if (size.needs_complete) {
    plan_ = with_complete_factor(plan_, size);
    rule_ = [](const std::vector<Statistics>& history, const ProblemSize&, const Options&) {
      return Decision{history.back().plan, ""};
    };
  } else if (rule == ritz_cost && plan_.preconditioner == Preconditioner::kCcf) {
    Decision first = first_ritz_cost_plan(plan_, size);
    plan_ = first.plan;
    first_reason_ = std::move(first.reason);
  }
}

std::string Controller::decide(Statistics statistics) {
  const auto [setup, cg, product, nonzeros] =
      team_.reduced(std::array{statistics.setup_work, statistics.cg_work, statistics.product_work,
                               static_cast<double>(statistics.factor_nonzeros)},
                    MPI_MAX);
  Decision decision;
  if (team_.is_root()) {
    statistics.plan = plan_;
    statistics.setup_work = setup;
    statistics.cg_work = cg;
    statistics.product_work = product;
    statistics.factor_nonzeros = static_cast<Offset>(nonzeros);
    history_.push_back(statistics);
    decision = rule_(history_, size_, options_);
    // A preconditioner that the user fixed stays; its fill may still change.
    if (options_.preconditioner != Preconditioner::kHybrid &&
        decision.plan.preconditioner != plan_.preconditioner) {
      decision = {plan_, ""};
    }
  }
  team_.broadcast(decision.plan);
  team_.broadcast(decision.reason);
  plan_ = decision.plan;
  return decision.reason;
}

}  // namespace ritzlp
