// Megiddo's pushes, from a complementary point to a basic one. Each push moves one variable, and
// exchanges at most one member of the basis. The point stays feasible and complementary.
#pragma once

#include "crossover/first_basis.hpp"
#include "crossover/tableau.hpp"

namespace ritzlp::crossover {

// Drives the reduced cost of each basic variable to zero, or the variable out of the basis. Returns
// the number of pushes.
Index push_duals(Tableau& tableau, const Units& units);

// Then drives each nonbasic variable to a bound, or into the basis. Returns the number of pushes.
Index push_primals(Tableau& tableau, const Units& units);

}  // namespace ritzlp::crossover
