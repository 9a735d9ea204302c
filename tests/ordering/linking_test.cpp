#include "ordering/linking.hpp"

#include "support/catch.hpp"
#include "support/dense.hpp"

namespace ritzlp::testing {
namespace {

TEST_CASE("a column that spans the model links, and short ones do not") {
  SparseMatrix a = grid_matrix(30);
  CHECK(choose_linking(a).columns.empty());
  for (Index i = 0; i < a.rows; i += 2) a.push(i, 1);
  a.end_column();
  CHECK(choose_linking(a).columns == std::vector{a.columns() - 1});
}

TEST_CASE("long columns do not link where their cliques cause no more fill") {
  // Ten blocks of 30 rows, each covered by 25 full columns.
  SparseMatrix a;
  a.rows = 300;
  for (Index j = 0; j < 250; ++j) {
    for (Index i = 0; i < 30; ++i) a.push(30 * (j % 10) + i, 1);
    a.end_column();
  }
  CHECK(choose_linking(a).columns.empty());
}

}  // namespace
}  // namespace ritzlp::testing
