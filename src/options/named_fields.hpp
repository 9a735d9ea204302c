// The names by which the JSON record, the C interface and Python know options and results. Each
// function calls visit(name, field) for every field, so a new one is named in one place.
#pragma once

#include "options/option_table.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp {

void visit_options(Options& options, auto visit) {
  for (const OptionRow& row : kOptionTable) {
    visit_option(options, row, [&](auto& field) { visit(row.name, field); });
  }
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
  visit("irreducible", result.is_irreducible);
}

}  // namespace ritzlp
