#include "precond/complete/shared_front.hpp"

#include "sparse/sort.hpp"
#include "support/catch.hpp"
#include "support/partitioned.hpp"

namespace ritzlp::testing {
namespace {

// Large enough for a wrong magnitude to show in the factor.
constexpr PivotFloor kFloor{1e-3, 1e-2};

// A full quasi-definite matrix of three supernodes, of which the ranks share the second.
class SharedMiddle {
 public:
  SharedMiddle(Index pivots, Index below, bool definite) : size_(kBefore + pivots + below) {
    const Dense values = random_matrix(size_, size_, 1, 7);
    matrix_.lower.rows = size_;
    for (Index j = 0; j < size_; ++j) {
      sign_.push_back(definite || j % 5 < 3 ? 1 : -1);
      matrix_.diagonal.push_back(2.0 * size_ * sign_.back());
      for (Index i = j + 1; i < size_; ++i) matrix_.lower.push(i, values(i, j));
      matrix_.lower.end_column();
    }
    if (definite) sign_.clear();
    const std::array<const SparseMatrix*, 1> triangles{&matrix_.lower};
    const Graph graph = symmetric_graph(triangles);
    const std::array breaks{0, kBefore, kBefore + pivots};
    supernodes_ = find_supernodes(graph, eliminate(graph, index_range(0, size_), 0), breaks, sign_);
    from_ = supernodes_.panels.starting_at(breaks[1]);
    to_ = supernodes_.panels.starting_at(breaks[2]);
  }

  FrontPlan deal(RankRange ranks, Index width) const {
    return deal_front(supernodes_.panels, from_, to_, ranks, width);
  }

  // The solution of one system, where `middle` eliminates the second supernode. Empty if that
  // stops.
  template <class Middle>
  std::vector<double> solve(const Middle& middle) const {
    const Index panels = supernodes_.panels.count();
    SupernodalFactor factor(supernodes_, matrix_.lower, sign_);
    factor.assign(matrix_);
    std::vector<double> magnitude(size_, 2.0 * size_), x = random_weights(size_, 1, 3);
    factor.eliminate(0, from_, magnitude.data(), kFloor, {});
    if (!middle(factor, magnitude.data())) return {};
    factor.eliminate(to_, panels, magnitude.data(), kFloor, {});
    factor.forward(0, panels, x.data());
    factor.backward(0, panels, x.data());
    return x;
  }

  std::vector<double> solve_alone() const {
    return solve([&](SupernodalFactor& factor, double* magnitude) {
      return factor.eliminate(from_, to_, magnitude, kFloor, {});
    });
  }

  // Collective. Returns whether this rank saw the end, and on the owner the solution in `x`.
  bool solve_shared(Team& team, const FrontPlan& plan, const std::function<bool()>& stop,
                    std::vector<double>& x) const {
    std::vector<double> room(plan.duty.room, std::nan(""));
    const FrontTools tools{team, kFloor, stop, room};
    if (team.rank() != plan.duty.ranks.first) return help_with_front(plan.duty, tools);
    x = solve([&](SupernodalFactor& factor, double* magnitude) {
      return lead_front(plan, factor, magnitude, tools);
    });
    return !x.empty();
  }

 private:
  static constexpr Index kBefore = 9;
  Index size_, from_ = 0, to_ = 0;
  SymmetricMatrix matrix_;
  std::vector<Sign> sign_;
  Supernodes supernodes_;
};

TEST_CASE("a shared front leaves the factor that its owner would compute alone") {
  const Index pivots = GENERATE(5, 61, 400), below = GENERATE(0, 70), width = GENERATE(3, 48);
  const bool definite = GENERATE(true, false);
  const int owner = GENERATE(0, 1);
  CAPTURE(pivots, below, width, definite, owner);
  Team team(MPI_COMM_WORLD);
  const SharedMiddle system(pivots, below, definite);
  const FrontPlan plan = system.deal({owner, std::max(1, team.size() - owner)}, width);
  CHECK(plan.duty.ranks.size <= std::ssize(plan.blocks));
  if (plan.duty.ranks.size == 1 || !plan.duty.ranks.contains(team.rank())) return;
  std::vector<double> shared;
  CHECK(system.solve_shared(
      team, plan, [] { return false; }, shared));
  if (team.rank() != owner) return;
  const std::vector<double> alone = system.solve_alone();
  double difference = 0;
  for (std::size_t i = 0; i < alone.size(); ++i) difference += std::abs(shared.at(i) - alone[i]);
  CHECK(difference < 1e-12);
}

TEST_CASE("one rank's wish to stop ends a shared front on all, and leaves no message behind") {
  Team team(MPI_COMM_WORLD);
  const int wisher = GENERATE(0, 1, 3) % team.size(), patience = GENERATE(0, 2);
  CAPTURE(wisher, patience);
  const SharedMiddle system(61, 20, true);
  const FrontPlan plan = system.deal({0, team.size()}, 4);
  CHECK(plan.duty.ranks.size == team.size());
  if (team.size() == 1) return;
  int asked = 0;
  std::vector<double> x;
  CHECK_FALSE(system.solve_shared(
      team, plan, [&] { return team.rank() == wisher && asked++ == patience; }, x));
  CHECK(system.solve_shared(
      team, plan, [] { return false; }, x));
}

TEST_CASE("only a large supernode is worth sharing, and more ranks then save more") {
  const auto fronts = [](Index size, int ranks) {
    Panels panels;
    for (Index first = 0; first < size; first += 100) {
      for (Index i = first; i < size; ++i) panels.row.push_back(i);
      panels.row_start.push_back(std::ssize(panels.row));
      panels.first.push_back(first + 100);
    }
    return fronts_worth_sharing(panels, 0, panels.count(), {0, ranks});
  };
  CHECK(fronts(200, 8).empty());
  CHECK(fronts(4000, 1).empty());
  CHECK(fronts(4000, 2).at(0).to == 40);
  CHECK(fronts(4000, 8).at(0).duty.work < fronts(4000, 2).at(0).duty.work / 2);
}

}  // namespace
}  // namespace ritzlp::testing
