// The names by which the JSON record, the C interface and Python know options and results. Each
// function calls visit(name, field) for every field, so a new one is named in one place.
#pragma once

#include "ritzlp/options.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp {

void visit_options(Options& options, auto visit) {
  visit("tol", options.tolerance);
  visit("presolve", options.presolve);
  visit("time_limit", options.time_limit);
  visit("max_iterations", options.max_iterations);
  visit("preconditioner", options.preconditioner);
  visit("heuristic", options.heuristic);
  visit("basis", options.basis);
  visit("eta", options.eta);
  visit("eta_max", options.eta_max);
  visit("ritz_beta", options.ritz_beta);
  visit("ritz_gamma", options.ritz_gamma);
  visit("ritz_c", options.ritz_c);
  visit("cg_tol", options.cg_tolerance);
  visit("memory_mb", options.memory_mb);
  visit("ritz_values", options.ritz_values);
  visit("extensions", options.extensions);
  visit("crossover", options.crossover);
  visit("checkpoint", options.checkpoint);
  visit("checkpoint_every", options.checkpoint_every);
  visit("all_ranks", options.all_ranks);
}

// The numbers of a result, other than its objective.
void visit_numbers(Result& result, auto visit) {
  visit("solve_seconds", result.seconds);
  visit("primal_residual", result.primal_residual);
  visit("dual_residual", result.dual_residual);
  visit("gap", result.gap);
  visit("largest_violation", result.largest_violation);
  visit("ipm_iterations", result.ipm_iterations);
  visit("cg_iterations", result.cg_iterations);
  visit("switch_iteration", result.switch_iteration);
  visit("resumed_from", result.resumed_from);
  visit("crossover_pivots", result.crossover_pivots);
}

}  // namespace ritzlp
