// The step that makes a convex Q diagonal, and refuses any other. Each square of several columns,
// (f' x)^2, gets a free column t and the row f' x - t = 0. A Q with cross terms is on rank 0.
// Where the squares would cost more, the cross terms are set apart instead.
#include "check/check.hpp"
#include "check/convexity.hpp"
#include "model/hessian.hpp"
#include "model/infinities.hpp"
#include "model/matrix.hpp"
#include "reduce/coupling.hpp"
#include "ritzlp/error.hpp"

#include <fmt/core.h>

namespace ritzlp {
namespace {

struct Separating final : Transform {
  Separating(const Model& model, Squares its_squares)
      : rows(model.rows()), sign(sense_sign(model)), squares(std::move(its_squares)) {}

  PrimalDual forward(PrimalDual point) const override {
    for (Index k = 0; k < squares.f.columns(); ++k) {
      const double t = column_dot(squares.f, k, point.x.data());
      point.x.push_back(t);
      point.y.push_back(-sign * squares.weight[k] * t);
    }
    return point;
  }

  PrimalDual restore(PrimalDual point) const override {
    point.x.resize(squares.f.rows);
    point.y.resize(rows);
    return point;
  }

  Model separated(const Model& model) const {
    Model made = without_names(model);
    made.hessian = {};
    const SparseMatrix by_column = transpose(squares.f);
    reset(made.matrix, rows);
    for (Index j = 0; j < model.columns(); ++j) {
      for (Offset p = model.matrix.start[j]; p < model.matrix.start[j + 1]; ++p) {
        made.matrix.push(model.matrix.index[p], model.matrix.value[p]);
      }
      for (Offset p = by_column.start[j]; p < by_column.start[j + 1]; ++p) {
        made.matrix.push(rows + by_column.index[p], by_column.value[p]);
      }
      made.matrix.end_column();
    }
    std::vector<double> curvatures = squares.diagonal;
    for (const double weight : squares.weight) {
      made.add_column(0, -kInfinity, kInfinity, std::array{Entry{made.add_row(0, 0), -1}});
      curvatures.push_back(weight);
    }
    for (double& entry : curvatures) entry *= sign;
    made.hessian = diagonal_hessian(curvatures);
    return made;
  }

  Index rows;
  double sign;
  Squares squares;
};

}  // namespace

void separate_squares(Stage& stage) {
  stage.is_quadratic = stage.spread.any(is_quadratic(stage.given));
  if (!stage.is_quadratic) return;
  stage.team.together([&] {
    Squares squares = as_squares(stage.given);
    if (squares.witness) {
      throw InputError("model: " +
                       not_convex(stage.given, stage.spread.column_name(*squares.witness)));
    }
    if (!has_cross_terms(stage.given)) return;
    auto separating = std::make_unique<Separating>(stage.given, std::move(squares));
    Model separated = separating->separated(stage.given);
    if (couple_columns(stage, separating->squares, separated.matrix)) return;
    const SparseMatrix& f = separating->squares.f;
    stage.team.say(fmt::format("Q is a sum of squares: {} new rows and columns, {} nonzeros",
                               f.columns(), f.nonzeros()));
    stage.replace(std::move(separated));
    stage.transforms.push_back(std::move(separating));
  });
}

}  // namespace ritzlp
