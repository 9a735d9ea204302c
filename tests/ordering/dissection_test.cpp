#include "ordering/dissection.hpp"

#include <set>

#include "generate/generate.hpp"
#include "presolve/presolve.hpp"
#include "sparse/sort.hpp"
#include "support/catch.hpp"
#include "support/dense.hpp"

namespace ritzlp::testing {
namespace {

Dissection dissect_rows(const SparseMatrix& a, int ranks) {
  return dissect(row_graph(a), std::vector<Index>(a.rows, 1), ranks);
}

Index border_rows(const Dissection& tree) {
  Index rows = 0;
  for (const Dissection::Node& node : tree.nodes) {
    if (node.last - node.first > 1) rows += static_cast<Index>(node.rows.size());
  }
  return rows;
}

// The ranks that have rows to factorize.
int factor_ranks(const Dissection& tree) {
  std::set<int> ranks;
  for (const Dissection::Node& node : tree.nodes) {
    if (!node.rows.empty()) ranks.insert(node.first);
  }
  return static_cast<int>(ranks.size());
}

TEST_CASE("a dissection is known not to fit another matrix") {
  SparseMatrix a = grid_matrix(12);
  const Dissection tree = dissect_rows(a, 4);
  CHECK(separates(tree, a, {}));
  CHECK_FALSE(separates(tree, grid_matrix(11), {}));
  CHECK_FALSE(separates(tree, a, std::vector<Index>{0}));
  for (const int rank : {0, 1}) a.push(tree.nodes[tree.leaf[rank]].rows.front(), 1);
  a.end_column();
  CHECK_FALSE(separates(tree, a, {}));

  const std::vector<Index> linking{a.columns() - 1};
  Dissection bordered = tree;
  bordered.nodes[0].rows.push_back(a.rows);
  CHECK(separates(bordered, a, linking));
  bordered = tree;
  bordered.nodes[tree.leaf[0]].rows.push_back(a.rows);
  CHECK_FALSE(separates(bordered, a, linking));
}

TEST_CASE("every row has one node, and every column lies on its rank's path") {
  const SparseMatrix a =
      GENERATE(grid_matrix(12), sparse(random_matrix(30, 40, 0.3, 1)),
               sparse(random_matrix(60, 40, 0.02, 2)), sparse(identity(2)), sparse(Dense(0, 3)));
  const int ranks = GENERATE(1, 2, 3, 4, 7);
  CAPTURE(a.rows, ranks);
  const Dissection tree = dissect_rows(a, ranks);
  REQUIRE(std::ssize(tree.nodes) == 2 * ranks - 1);

  std::vector<const Dissection::Node*> node_of(a.rows, nullptr);
  for (int k = 0; k < std::ssize(tree.nodes); ++k) {
    const Dissection::Node& node = tree.nodes[k];
    for (const Index i : node.rows) REQUIRE(std::exchange(node_of[i], &node) == nullptr);
    if (node.last - node.first == 1) REQUIRE(tree.leaf[node.first] == k);
    REQUIRE(node.parent < k);
    if (k == 0) continue;
    const Dissection::Node& parent = tree.nodes[node.parent];
    const int middle = middle_rank(parent.first, parent.last);
    REQUIRE(((node.first == parent.first && node.last == middle) ||
             (node.first == middle && node.last == parent.last)));
  }
  REQUIRE(std::ranges::count(node_of, nullptr) == 0);

  const std::vector<int> rank = assign_columns(tree, a);
  for (Index j = 0; j < a.columns(); ++j) {
    REQUIRE((rank[j] >= 0 && rank[j] < ranks));
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      const Dissection::Node& node = *node_of[a.index[p]];
      REQUIRE((node.first <= rank[j] && rank[j] < node.last));
    }
  }
}

TEST_CASE("a grid is cut evenly by small separators") {
  constexpr Index kSide = 30;
  const int ranks = GENERATE(2, 3, 4);
  const Dissection tree = dissect_rows(grid_matrix(kSide), ranks);
  CHECK(factor_ranks(tree) == ranks);
  CHECK(border_rows(tree) <= (ranks - 1) * kSide);
  const double fair = 1.0 * (kSide * kSide - border_rows(tree)) / ranks;
  for (const int leaf : tree.leaf) {
    CHECK(static_cast<double>(tree.nodes[leaf].rows.size()) == Approx(fair).epsilon(0.2));
  }
}

TEST_CASE("weights whose sum outgrows 32 bits still give an even cut") {
  const SparseMatrix a = grid_matrix(30);
  const Dissection tree = dissect(row_graph(a), std::vector<Index>(a.rows, 1'000'000'000), 3);
  for (const int leaf : tree.leaf) {
    CHECK(static_cast<double>(tree.nodes[leaf].rows.size()) ==
          Approx((a.rows - border_rows(tree)) / 3.0).epsilon(0.2));
  }
}

TEST_CASE("many days are cut between two of them, and many commodities at their shared rows") {
  const Model model = presolve(generate(GENERATE(Family::kPds, Family::kKen), 1'000'000, 1)).model;
  const Dissection tree = dissect_rows(model.matrix, 2);
  CHECK(factor_ranks(tree) == 2);
  CHECK(border_rows(tree) < 0.06 * model.rows());
}

// Column j has an entry in row 0, the hub, and one in row j + 1.
SparseMatrix star(Index arms) {
  SparseMatrix a;
  a.rows = arms + 1;
  for (Index j = 0; j < arms; ++j) {
    a.push(0, 1);
    a.push(j + 1, 1);
    a.end_column();
  }
  return a;
}

TEST_CASE("a column weighs on its short rows, and a linking column on each row alike") {
  constexpr Index kArms = 100, kOwn = 4;
  const SparseMatrix a = star(kArms);
  std::vector<Index> expected(a.rows, kOwn + 2);
  expected[0] = kOwn;
  CHECK(vertex_weights(a) == expected);

  const std::vector<Index> linking{0, 1};
  expected[0] = kOwn + 2;
  expected[1] = expected[2] = kOwn + 1;
  expected.insert(expected.end(), linking.size(), kOwn);
  CHECK(vertex_weights(a, linking) == expected);
}

TEST_CASE("rows that do not separate stay on one rank, and the columns are still shared") {
  const SparseMatrix a = sparse(random_matrix(20, 40, 1, 1));
  const Dissection tree = dissect_rows(a, 4);
  CHECK(factor_ranks(tree) == 1);
  const std::vector<int> rank = assign_columns(tree, a);
  for (int k = 0; k < 4; ++k) CHECK(std::ranges::count(rank, k) == 10);
}

TEST_CASE("minimum degree puts a hub late, and orders only the pivots") {
  const Graph star = row_graph(
      sparse(tabulate(20, 19, [](Index i, Index j) { return i == 0 || i == j + 1 ? 1 : 0; })));
  std::vector<Index> order = minimum_degree_order(star, 15);
  REQUIRE(order.size() == 15);
  CHECK(order.back() == 0);
  std::ranges::sort(order);
  CHECK(order == index_range(0, 15));
}

}  // namespace
}  // namespace ritzlp::testing
