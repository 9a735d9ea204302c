#include "reduce/coupling.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "check/check.hpp"
#include "model/hessian.hpp"
#include "model/matrix.hpp"
#include "ordering/elimination.hpp"
#include "ordering/linking.hpp"
#include "ordering/parameters.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

struct Coupling final : Transform {
  explicit Coupling(const Model& model) : order(index_range(0, model.columns())) {
    const auto others = std::stable_partition(order.begin(), order.end(), [&](Index j) {
      bool has_product = false;
      for_each_quadratic(model, j, [&](Index k, double entry) {
        has_product = has_product || (k != j && entry != 0 && !is_fixed(model, k));
      });
      return has_product && !is_fixed(model, j);
    });
    coupled = static_cast<Index>(others - order.begin());
    place = inverse_permutation(order);
  }

  static PrimalDual picked(PrimalDual point, std::span<const Index> from) {
    std::vector<double> x(from.size());
    std::ranges::transform(from, x.begin(), [&](Index j) { return point.x[j]; });
    return {std::move(x), std::move(point.y)};
  }
  PrimalDual forward(PrimalDual point) const override { return picked(std::move(point), order); }
  PrimalDual restore(PrimalDual point) const override { return picked(std::move(point), place); }

  // A product with a fixed column becomes a cost of the other one. The rest are left out.
  Model reordered(const Model& model) const {
    Model made;
    made.sense = model.sense;
    made.offset = model.offset;
    made.row_lower = model.row_lower;
    made.row_upper = model.row_upper;
    made.matrix.rows = model.rows();
    std::vector<double> curvatures;
    for (const Index j : order) {
      copy_column(model.matrix, j, made.matrix);
      made.column_lower.push_back(model.column_lower[j]);
      made.column_upper.push_back(model.column_upper[j]);
      curvatures.push_back(curvature(model, j));
      // Two fixed columns each take half of their product.
      const double share = is_fixed(model, j) ? 0.5 : 1;
      double& cost = made.cost.emplace_back(model.cost[j]);
      for_each_quadratic(model, j, [&](Index k, double entry) {
        if (k != j && is_fixed(model, k)) cost += share * entry * model.column_lower[k];
      });
    }
    made.hessian = diagonal_hessian(curvatures);
    return made;
  }

  SparseMatrix products(const Model& model) const {
    SparseMatrix lower;
    lower.rows = coupled;
    for (Index j = 0; j < coupled; ++j) {
      for_each_quadratic(model, order[j], [&](Index k, double entry) {
        if (place[k] > j && place[k] < coupled && entry != 0) {
          lower.push(place[k], sense_sign(model) * entry);
        }
      });
      lower.end_column();
    }
    return lower;
  }

  std::vector<Index> order, place;
  Index coupled = 0;
};

// The rows of the squares must be eliminated in every iteration, which repeats Q's factorization.
double extra_work_of(const Squares& squares, const SparseMatrix& products) {
  std::vector<Index> lengths(squares.f.columns());
  for (Index k = 0; k < squares.f.columns(); ++k) lengths[k] = squares.f.length(k);
  const FactorSize unfilled{.entries = static_cast<double>(products.nonzeros())};
  return factor_size(lengths).iteration_work() - unfilled.iteration_work();
}

FactorSize complete_factor(const SparseMatrix& a, const SparseMatrix& products) {
  const Graph graph = bordered_graph(a, coupled_linking(a, products));
  return factor_size(
      eliminate(graph, minimum_degree_order(graph, graph.size()), graph.size()).count);
}

}  // namespace

// Under the complete factor, the squares only add to the bordered matrix. But they are numerically
// safer, and they allow an incomplete factor, which the coupled columns do not.
bool couple_columns(Stage& stage, const Squares& squares, const SparseMatrix& separated) {
  if (stage.liberties.coupled_factor_bytes == 0) return false;
  auto coupling = std::make_unique<Coupling>(stage.given);
  SparseMatrix products = coupling->products(stage.given);
  if (products.nonzeros() == 0 || extra_work_of(squares, products) < tuning::kLeastLinkingSaving) {
    return false;
  }
  Model model = coupling->reordered(stage.given);
  const FactorSize size = complete_factor(model.matrix, products);
  if (tuning::kBytesAFactorEntry * size.entries > stage.liberties.coupled_factor_bytes ||
      size.iteration_work() > dear_incomplete_work(separated)) {
    return false;
  }
  stage.team.say(
      fmt::format("Q stays in the bordered matrix: {} products, against {} in its factor",
                  products.nonzeros(), squares.f.nonzeros()));
  stage.coupling = std::move(products);
  stage.replace(std::move(model));
  stage.transforms.push_back(std::move(coupling));
  return true;
}

// The model is a minimization by now, and its column j is origin + unit * the form's.
void add_coupling(Stage& stage, const FormMap& map) {
  const SparseMatrix products = std::exchange(stage.coupling, {});
  StandardForm& form = stage.form;
  const double scale = form.objective.scale;
  for (Index j = 0; j < products.columns(); ++j) {
    while (form.coupling.columns() < map.source[j]) form.coupling.end_column();
    for (Offset p = products.start[j]; p < products.start[j + 1]; ++p) {
      const Index k = products.index[p];
      const double entry = products.value[p];
      form.objective.offset += entry * map.origin[j] * map.origin[k];
      form.c[map.source[j]] += entry * map.unit[j] * map.origin[k] / scale;
      form.c[map.source[k]] += entry * map.unit[k] * map.origin[j] / scale;
      form.coupling.push(map.source[k], entry * map.unit[j] * map.unit[k] / scale);
    }
    form.coupling.end_column();
  }
  form.coupling.rows = form.coupling.columns();
}

}  // namespace ritzlp
