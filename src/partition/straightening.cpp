#include "partition/straightening.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <tuple>
#include <utility>

#include "ordering/elimination.hpp"
#include "ordering/min_cut.hpp"
#include "ordering/parameters.hpp"
#include "partition/row_ranks.hpp"
#include "sparse/numbering.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

// Two ranks with a cut between them.
struct Pair {
  int low = std::numeric_limits<int>::max(), high = 0;

  bool is_set() const { return low < high; }
  bool has(int rank) const { return is_set() && (rank == low || rank == high); }
  // Each rank of a chain gets one of its two cuts.
  int solver() const { return (low + high) % 2 == 1 ? low : high; }
  bool operator==(const Pair&) const = default;
  bool operator<(const Pair& other) const {
    return std::pair(low, high) < std::pair(other.low, other.high);
  }
};

// A column near a cut, and one of its rows that no third rank has.
struct Member {
  Pair pair;
  int place;  // in steps from the cut, negative on the low rank
  Index weight, pins;
};
struct Pin {
  Index row, on_low, on_high;
};

// The members that one rank has received.
class Cutter {
 public:
  Cutter(std::vector<Member> members, std::vector<Pin> pins)
      : members_(std::move(members)), pins_(std::move(pins)) {
    for (const Member& member : members_) {
      start_.push_back(start_.back() + member.pins);
      rank_.push_back(member.place < 0 ? member.pair.low : member.pair.high);
    }
  }

  // Returns each member's new rank. `load` is each rank's weight.
  std::vector<int> run(std::span<const double> load) {
    const double mean =
        std::accumulate(load.begin(), load.end(), 0.0) / static_cast<double>(load.size());
    std::vector<Index> order = index_range(0, static_cast<Index>(members_.size()));
    std::ranges::stable_sort(order, {}, [&](Index k) {
      return std::tuple(members_[k].pair.low, members_[k].pair.high, members_[k].place);
    });
    for (auto first = order.begin(); first != order.end();) {
      const Pair pair = members_[*first].pair;
      const auto last =
          std::find_if(first, order.end(), [&](Index k) { return members_[k].pair != pair; });
      // Each of the two has other neighbours, which may even it out as well.
      const double gain = (load[pair.high] - load[pair.low]) / 3;
      // A narrower band has less room to unbalance the ranks.
      for (std::span<const Index> band(first, last); !band.empty(); band = inner_half(band)) {
        if (cut(band, gain, tuning::kImbalance * mean)) break;
      }
      first = last;
    }
    return std::move(rank_);
  }

 private:
  std::span<const Index> inner_half(std::span<const Index> band) const {
    const auto place = [&](Index k) { return members_[k].place; };
    const int depth = std::max(-place(band.front()), place(band.back())) / 2;
    return {std::ranges::lower_bound(band, -depth, {}, place),
            std::ranges::upper_bound(band, depth, {}, place)};
  }

  Band make_band(std::span<const Index> chosen) const {
    Band band;
    Numbering rows;
    std::vector<Pin> outside;  // what is left of each row
    for (const Index k : chosen) {
      for (Offset p = start_[k]; p < start_[k + 1]; ++p) {
        const Index i = rows(pins_[p].row);
        if (i == std::ssize(outside)) outside.push_back(pins_[p]);
        --(members_[k].place < 0 ? outside[i].on_low : outside[i].on_high);
        band.columns.neighbor.push_back(i);
      }
      band.columns.start.push_back(std::ssize(band.columns.neighbor));
      band.weight.push_back(members_[k].weight);
    }
    for (const Pin& rest : outside) {
      band.held_left.push_back(rest.on_low > 0 ? 1 : 0);
      band.held_right.push_back(rest.on_high > 0 ? 1 : 0);
    }
    return band;
  }

  // The low rank should gain `gain`. Moves nothing and returns false if the least cut is further
  // than `slack` from both that and no gain.
  bool cut(std::span<const Index> chosen, double gain, double slack) {
    double before = 0, after = 0;
    for (const Index k : chosen) before += members_[k].place < 0 ? members_[k].weight : 0;
    const std::vector<char> is_high = least_cut(make_band(chosen), before + gain);
    for (std::size_t k = 0; k < chosen.size(); ++k)
      after += is_high[k] == 0 ? members_[chosen[k]].weight : 0;
    if (after - before > std::max(gain, 0.0) + slack ||
        after - before < std::min(gain, 0.0) - slack)
      return false;
    const Pair pair = members_[chosen.front()].pair;
    for (std::size_t k = 0; k < chosen.size(); ++k)
      rank_[chosen[k]] = is_high[k] == 0 ? pair.low : pair.high;
    return true;
  }

  std::vector<Member> members_;
  std::vector<Pin> pins_;
  std::vector<Offset> start_{0};
  std::vector<int> rank_;
};

// One round: finds the bands, and has them cut.
class Straightener {
 public:
  Straightener(const SpreadModel& spread, const Graph& ties, std::span<int> rank)
      : spread_(spread),
        team_(spread.team()),
        ties_(ties),
        rank_(rank),
        rows_(find_row_ranks(spread, ties, rank)),
        row_pair_(rows_.size()),
        load_(team_.size(), 0.0) {
    for (Index j = 0; j < ties.size(); ++j) {
      if (!ties.neighbors(j).empty()) load_[rank[j]] += weight(j);
    }
    team_.reduce(load_, MPI_SUM);
    for (Index i = 0; i < std::ssize(rows_); ++i) {
      const RowRanks& row = rows_[i];
      if (row.low >= row.high || row.on_low + row.on_high < row.all) continue;
      row_pair_[i] = {row.low, row.high};
      cut_rows_ += spread.owns_row(i) ? 1 : 0;
    }
    cut_rows_ = team_.sum(cut_rows_);
  }

  // The rows that exactly two ranks have.
  double cut_rows() const { return cut_rows_; }

  void run() {
    grow_bands();
    std::vector<int> solver, pin_solver;
    std::vector<Pin> pins;
    for (std::size_t k = 0; k < members_.size(); ++k) {
      Member& member = members_[k];
      const Pair pair = member.pair;
      for (const Index i : ties_.neighbors(columns_[k])) {
        const RowRanks& row = rows_[i];
        if (!pair.has(row.low) || !pair.has(row.high) || row.on_low + row.on_high < row.all)
          continue;
        pins.push_back({spread_.whole_row(i), row.low == pair.low ? row.on_low : 0,
                        row.high == pair.high ? row.on_high : 0});
        ++member.pins;
      }
      solver.push_back(pair.solver());
      pin_solver.resize(pins.size(), pair.solver());
    }
    const Route route(team_, solver);
    std::vector<Member> received = route.forward(members_);
    pins = Route(team_, pin_solver).forward(pins);
    std::vector<int> moved;
    team_.together([&] { moved = Cutter(std::move(received), std::move(pins)).run(load_); });
    moved = route.back(moved);
    for (std::size_t k = 0; k < columns_.size(); ++k) rank_[columns_[k]] = moved[k];
  }

 private:
  Index weight(Index j) const { return 1 + static_cast<Index>(ties_.neighbors(j).size()); }

  // Breadth first from the cut rows. A column joins the band that reaches it first.
  void grow_bands() {
    std::vector<Index> waiting = index_range(0, ties_.size());
    std::vector<double> taken(team_.size(), 0.0);
    for (int depth = 1; depth <= tuning::kBandDepth; ++depth) {
      const std::size_t before = members_.size();
      std::vector<double> layer(team_.size(), 0.0);
      std::erase_if(waiting, [&](Index j) {
        const std::span<const Index> rows = ties_.neighbors(j);
        if (rows.empty() || taken[rank_[j]] > tuning::kLargestBandShare * load_[rank_[j]])
          return true;
        const auto reached = std::ranges::find_if(rows, [&](Index i) {
          return rows_[i].all <= tuning::kLongestBandRow && row_pair_[i].has(rank_[j]);
        });
        if (reached == rows.end()) return false;
        const Pair pair = row_pair_[*reached];
        members_.push_back({pair, rank_[j] == pair.low ? -depth : depth, weight(j), 0});
        columns_.push_back(j);
        layer[rank_[j]] += weight(j);
        return true;
      });
      team_.reduce(layer, MPI_SUM);
      if (depth == tuning::kBandDepth || std::ranges::max(layer) == 0) return;
      std::ranges::transform(taken, layer, taken.begin(), std::plus());
      for (std::size_t k = before; k < members_.size(); ++k) {
        for (const Index i : ties_.neighbors(columns_[k])) {
          if (!row_pair_[i].is_set()) row_pair_[i] = members_[k].pair;
        }
      }
      spread_.join_rows(std::span(row_pair_),
                        [](Pair& joint, Pair next) { joint = std::min(joint, next); });
    }
  }

  const SpreadModel& spread_;
  Team& team_;
  const Graph& ties_;
  std::span<int> rank_;
  std::vector<RowRanks> rows_;
  std::vector<Pair> row_pair_;  // of the band that has reached each row
  std::vector<double> load_;
  double cut_rows_ = 0;
  std::vector<Member> members_;
  std::vector<Index> columns_;  // of each member
};

}  // namespace

void straighten(const SpreadModel& spread, const Graph& ties, std::span<int> rank,
                double split_columns) {
  const double ranks = spread.team().size();
  const double nonzeros = spread.sum(static_cast<double>(ties.neighbor.size())) / ranks;
  // A separator is eliminated in a dense front, with the two beside it and the split columns.
  const auto is_dear = [&](double cut_rows) {
    const double front = 3 * cut_rows / ranks + split_columns;
    const double work =
        dense_factor_size(front).factor_work() - dense_factor_size(split_columns).factor_work();
    return tuning::kIterationsToRepayCut * work > tuning::kStraighteningWorkPerNonzero * nonzeros;
  };
  double before = kInfinity;
  for (int round = 0; round < tuning::kStraighteningRounds; ++round) {
    Straightener straightener(spread, ties, rank);
    const double cut_rows = straightener.cut_rows();
    if (!is_dear(cut_rows) || cut_rows > (1 - tuning::kLeastCutGain) * before) return;
    straightener.run();
    before = cut_rows;
  }
}

}  // namespace ritzlp
