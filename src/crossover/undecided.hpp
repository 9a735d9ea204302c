// The pushes, made on what the optimum leaves undecided.
//
// Most values and duals are the same all over the optimal face, and one solve with random weights
// shows which. Without them the model falls apart, since the few long columns and rows that tie it
// together are nearly always decided. So a push in what is left touches few entries, where in the
// whole model its partial results, and their rounding, would reach everywhere.
#pragma once

#include "crossover/first_basis.hpp"

namespace ritzlp::crossover {

// As push_duals() and push_primals(). Only what rounding hides from the part is pushed in the
// whole.
Index push_undecided_duals(Tableau& whole, const Units& units);
Index push_undecided_values(Tableau& whole, const Units& units);

}  // namespace ritzlp::crossover
