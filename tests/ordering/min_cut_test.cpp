#include "ordering/min_cut.hpp"

#include <algorithm>

#include "support/catch.hpp"
#include "support/planted.hpp"

namespace ritzlp::testing {
namespace {

template <class IsRight>
Index cut_rows(const Band& band, const IsRight& is_right) {
  std::vector<char> left = band.held_left, right = band.held_right;
  for (Index j = 0; j < band.columns.size(); ++j) {
    for (const Index i : band.columns.neighbors(j)) (is_right(j) ? right : left)[i] = 1;
  }
  Index count = 0;
  for (std::size_t i = 0; i < left.size(); ++i) count += left[i] != 0 && right[i] != 0 ? 1 : 0;
  return count;
}

void add_column(Band& band, std::initializer_list<Index> rows) {
  band.columns.neighbor.insert(band.columns.neighbor.end(), rows);
  band.columns.start.push_back(std::ssize(band.columns.neighbor));
  band.weight.push_back(1);
}

TEST_CASE("no division of the columns cuts fewer rows than the least cut") {
  constexpr Index kColumns = 10, kRows = 14;
  PlantedRandom random(GENERATE(range(0, 40)));
  Band band;
  for (Index j = 0; j < kColumns; ++j)
    add_column(band, {j + random.below(2), j + 2 + random.below(3)});
  for (Index i = 0; i < kRows; ++i) {
    band.held_left.push_back(random.below(kRows) > i + 4 ? 1 : 0);
    band.held_right.push_back(random.below(kRows) < i - 4 ? 1 : 0);
  }
  Index least = kRows;
  for (unsigned sides = 0; sides < 1U << kColumns; ++sides) {
    least = std::min(least, cut_rows(band, [&](Index j) { return (sides >> j & 1) != 0; }));
  }
  const std::vector<char> found = least_cut(band, random.below(kColumns));
  CHECK(cut_rows(band, [&](Index j) { return found[j] != 0; }) == least);
}

TEST_CASE("a chain is cut where the weights ask") {
  Band band{{}, {}, std::vector<char>(10, 0), std::vector<char>(10, 0)};
  for (Index j = 0; j < 9; ++j) add_column(band, {j, j + 1});
  band.held_left.front() = band.held_right.back() = 1;
  const int wanted = GENERATE(0, 4, 9);
  CHECK(std::ranges::count(least_cut(band, wanted), 0) == wanted);
}

TEST_CASE("the minimum-degree order is the same with wide indices") {
  const Graph graph = row_graph(planted_optimum(1, {.rows = 200, .columns = 300}).model.matrix);
  CHECK(minimum_degree_order(graph, 150, true) == minimum_degree_order(graph, 150));
}

}  // namespace
}  // namespace ritzlp::testing
