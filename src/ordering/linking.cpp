#include "ordering/linking.hpp"

#include <array>
#include <utility>

#include "model/matrix.hpp"

namespace ritzlp {

Linking linking_of(const SparseMatrix& a, FormPlan plan) {
  Linking linking{longer_than(a, plan.longest_ordinary), std::move(plan.order)};
  if (linking.order.size() != a.rows + linking.columns.size()) linking.order = {};
  return linking;
}

Linking choose_linking(const SparseMatrix& a) { return linking_of(a, FormPlanner(a).plan()); }

Linking coupled_linking(const SparseMatrix& a, const SparseMatrix& products) {
  std::vector<char> links(a.columns(), 0);
  for (const Index j : products.index) links[j] = 1;
  SparseMatrix others;
  others.rows = a.rows;
  for (Index j = 0; j < a.columns(); ++j) {
    if (j < products.columns() && products.length(j) > 0) links[j] = 1;
    links[j] != 0 ? others.end_column() : copy_column(a, j, others);
  }
  for (const Index j : choose_linking(others).columns) links[j] = 1;

  Linking linking;
  std::vector<Index> number(a.columns());
  for (Index j = 0; j < a.columns(); ++j) {
    if (links[j] == 0) continue;
    number[j] = linking.coupling.rows++;
    linking.columns.push_back(j);
    j < products.columns() ? copy_column(products, j, linking.coupling)
                           : linking.coupling.end_column();
  }
  for (Index& j : linking.coupling.index) j = number[j];
  return linking;
}

Graph bordered_graph(const SparseMatrix& a, const Linking& linking) {
  Graph plain = row_graph(a, linking.columns);
  if (linking.coupling.nonzeros() == 0) return plain;
  const Graph coupled = symmetric_graph(std::array{&linking.coupling});
  Graph graph;
  for (Index v = 0; v < plain.size(); ++v) {
    graph.neighbor.insert(graph.neighbor.end(), plain.neighbors(v).begin(),
                          plain.neighbors(v).end());
    if (v >= a.rows) {
      for (const Index k : coupled.neighbors(v - a.rows)) graph.neighbor.push_back(a.rows + k);
    }
    graph.start.push_back(std::ssize(graph.neighbor));
  }
  return graph;
}

}  // namespace ritzlp
