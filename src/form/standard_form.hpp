// The form that the interior-point method solves, scaled so that its data are near one:
//
//   minimize c' x + sum of q_j x_j^2 / 2  subject to  A x = b,  0 <= x_j <= upper_j  for each
//   column that is not free.
//
// Inequalities get slacks.
#pragma once

#include <span>
#include <vector>

#include "model/local_model.hpp"

namespace ritzlp {

enum class ColumnKind : std::uint8_t { kNonnegative, kBoxed, kFree };

// The user's objective is offset + scale * the form's.
struct ObjectiveMap {
  double offset = 0, scale = 1;
  bool dual_form = false;  // the form is that of the model's dual
  // Of the model: the part of its objective that no point changes, and the usual size of a term.
  double constant = 0, unit = 1;
  bool is_quadratic = false;  // on any rank

  double operator()(double objective) const { return offset + scale * objective; }
  // A difference of the form's objectives, over the size of the user's at this one.
  double relative(double difference, double objective) const;
};

struct StandardForm {
  SparseMatrix a;
  std::vector<double> b, c, upper;
  std::vector<ColumnKind> kind;
  ObjectiveMap objective;
  std::vector<double> q{};  // may end before the last column; the rest are zero
  // The strict lower triangle of a Q that is not diagonal. It too may end before the last column.
  SparseMatrix coupling{};

  double curvature(Index j) const { return j < std::ssize(q) ? q[j] : 0; }
  void set_last_curvature(double value) {
    if (value == 0) return;
    q.resize(c.size(), 0.0);
    q.back() = value;
  }
};

// The way back from a standard form's point to its model's.
struct FormMap {
  // The model's column j is origin[j] + unit[j] * x[source[j]]; a fixed one has no source.
  std::vector<Index> source;
  std::vector<double> origin, unit;
  std::vector<double> dual_unit;  // by row of the model; the form keeps those rows first

  std::vector<double> values(std::span<const double> x) const;
  std::vector<double> duals(std::span<const double> y) const;
};

// The model has a diagonal Q and no crossed bounds, and no shared column is fixed. The owner of a
// shared column has its cost, in the model and in the form. The owner of a shared row gets its
// slack and its b.
StandardForm make_standard_form(const LocalModel& local, FormMap& map);

}  // namespace ritzlp
