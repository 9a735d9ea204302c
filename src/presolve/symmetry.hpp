// The symmetry of an LP, found by colour refinement (Grohe, Kersting, Mladenov and Selman).
//
// Rows and columns are put in classes. The members of a class have the same cost and limits, and
// the same entries in each other class. Averaging a point over the classes then keeps it feasible,
// at the same objective. So some optimum is constant on them, and solves the folded LP, which has
// one row and one column for each class.
#pragma once

#include <optional>
#include <vector>

#include "model/point.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

// Classes are numbered in the order of their first members.
struct Classes {
  std::vector<Index> of;    // for each row or column
  std::vector<Index> size;  // for each class

  Index count() const { return static_cast<Index>(size.size()); }
};

struct Symmetry {
  Classes rows, columns;

  // A folded column stands for the value of each member, and a folded row for one member. So costs
  // and duals add up over a class.
  Model fold(const Model& model) const;
  PrimalDual fold(const PrimalDual& point) const;
  PrimalDual unfold(const PrimalDual& point) const;
};

// The coarsest such classes. Nothing, if they would shrink the model too little, or take more than
// a few passes over it to find.
std::optional<Symmetry> find_symmetry(const Model& model);

}  // namespace ritzlp
