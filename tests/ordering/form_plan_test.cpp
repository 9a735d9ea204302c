#include "ordering/form_plan.hpp"

#include "model/matrix.hpp"
#include "model/random.hpp"
#include "ordering/core.hpp"
#include "ordering/elimination.hpp"
#include "sparse/sort.hpp"
#include "support/catch.hpp"
#include "support/dense.hpp"

namespace ritzlp::testing {
namespace {

Slacks in_every_row(Index rows) { return {1.0 * rows, std::vector<char>(rows, 1)}; }

FormPlan plan_inequalities(const SparseMatrix& a) {
  return FormPlanner(a, in_every_row(a.rows), in_every_row(a.columns())).plan();
}

TEST_CASE("a tall model gets the dual form, unless that is ruled out, and a wide one does not") {
  const SparseMatrix tall = sparse(random_matrix(2000, 10, 0.8, 1));
  CHECK(plan_inequalities(tall).is_dual);
  CHECK_FALSE(FormPlanner(tall, in_every_row(tall.rows)).plan().is_dual);
  CHECK_FALSE(plan_inequalities(transpose(tall)).is_dual);
}

// Each row has two entries, so rows are the edges of a graph whose vertices are the columns.
SparseMatrix random_edges(Index vertices, Index edges) {
  SparseMatrix rows;
  rows.rows = vertices;
  for (Index k = 0; k < edges; ++k) {
    const auto step = static_cast<Index>(1 + random_bits(1, k) % (vertices - 1));
    rows.push(k % vertices, 1);
    rows.push((k % vertices + step) % vertices, 1);
    rows.end_column();
  }
  return transpose(rows);
}

TEST_CASE("rather short columns link where their cliques would fill the factor") {
  const SparseMatrix a = random_edges(1000, 8000);
  const FormPlan plan = FormPlanner(a, in_every_row(a.rows)).plan();
  CHECK(plan.longest_ordinary <= 8);
  CHECK(plan.order.size() == a.rows + longer_than(a, plan.longest_ordinary).size());
}

TEST_CASE("a model with one choice is not ordered for the plan") {
  const FormPlan plan = FormPlanner(grid_matrix(30)).plan();
  CHECK(plan.order.empty());
  CHECK(longer_than(grid_matrix(30), plan.longest_ordinary).empty());
}

TEST_CASE("the core leaves out what minimum degree orders well, and its dissection saves work") {
  constexpr Index kSide = 22, kVertices = kSide * kSide * kSide;
  // A cube, with a leaf on each of its vertices.
  SparseMatrix edges;
  edges.rows = 2 * kVertices;
  for (Index v = 0; v < kVertices; ++v) {
    for (const Index step : {Index{1}, kSide, kSide * kSide, kVertices}) {
      if (step < kVertices && v / step % kSide == kSide - 1) continue;
      edges.push(v, 1);
      edges.push(v + step, 1);
      edges.end_column();
    }
  }
  const Graph given = row_graph(edges);
  const Graph graph = induced_subgraph(given, minimum_degree_order(given, given.size()));
  const std::vector<Index> all = index_range(0, graph.size());
  std::vector<Index> order = Core(graph, graph.size()).dissected_order();
  const auto products = [&](std::span<const Index> each) {
    return factor_size(eliminate(graph, each, graph.size()).count).products;
  };
  CHECK(products(order) < 0.8 * products(all));
  std::ranges::sort(order);
  CHECK(order == all);

  const Graph path = row_graph(grid_matrix(2));
  CHECK(Core(path, path.size()).edges() == 0);
}

}  // namespace
}  // namespace ritzlp::testing
