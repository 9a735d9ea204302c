// From an interior optimum to a complementary point, and a basis of the variables that it leaves
// without a reduced cost.
#pragma once

#include "crossover/tableau.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp::crossover {

// The usual sizes of a distance from a bound and of a reduced cost, where they are not zero.
struct Units {
  double primal = 1, dual = 1;
};

// Sets x and z from `interior`. Each variable goes to a bound or gets a zero reduced cost,
// whichever is the smaller change. The equations then hold only as well as `interior` converged.
Units make_complementary(Tableau& tableau, const Solution& interior);

// Chooses a basis with as many of those as it can hold. Among dependent columns, a pivot under
// `least_pivot` is taken for rounding.
void choose_first_basis(Tableau& tableau, double least_pivot);

// Lets logicals replace members of the basis until no entry of its inverse is huge.
void bound_inverse(Tableau& tableau);

}  // namespace ritzlp::crossover
