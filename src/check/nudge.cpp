#include "check/nudge.hpp"

#include <algorithm>
#include <cmath>

namespace ritzlp {
namespace {

// A row as seen from the point, in units of its allowance.
struct Room {
  double down, up;  // how far its activity may change
  double scale;     // one over the allowance
  double miss(double change) const { return change - std::min(std::max(change, down), up); }
};

std::vector<Room> measure_rooms(const Checker& checker, std::span<const double> x) {
  // A row is content with this share of its allowance.
  constexpr double kContent = 0.3;
  const Model& model = checker.local().model;
  const std::vector<Sum> activity = checker.local().activities(x);
  std::vector<Room> rooms(model.rows());
  for (Index i = 0; i < model.rows(); ++i) {
    const double scale = 1 / checker.row_allowance(i, activity[i]);
    const auto to = [&](double side) {
      return (side - activity[i].value - activity[i].rest) * scale;
    };
    rooms[i] = {to(model.row_lower[i]) - kContent, to(model.row_upper[i]) + kContent, scale};
  }
  return rooms;
}

// One step in each column. `change` is that of each activity since the rooms were measured. The
// holders of a row move at once, so each takes on only its `share` of the miss.
void sweep(const Model& model, std::span<const Room> rooms, std::span<const float> share,
           std::span<const double> change, std::span<double> x, std::span<double> own_change) {
  const SparseMatrix& a = model.matrix;
  // Few rows miss, and a column that is in none of them stays.
  std::vector<char> may_miss(a.rows);
  for (Index i = 0; i < a.rows; ++i) may_miss[i] = rooms[i].miss(change[i]) != 0 ? 1 : 0;
  for (Index j = 0; j < model.columns(); ++j) {
    if (std::none_of(a.index.begin() + a.start[j], a.index.begin() + a.start[j + 1],
                     [&](Index i) { return may_miss[i] != 0; })) {
      continue;
    }
    double slope = 0, curvature = 0;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      const Index i = a.index[p];
      const Room& room = rooms[i];
      const double now = change[i] + own_change[i] / share[i], entry = a.value[p] * room.scale;
      slope += entry * room.miss(now);
      if (now < room.down + 1 || now > room.up - 1) curvature += entry * entry / share[i];
    }
    if (slope == 0) continue;
    const double moved =
        std::min(std::max(x[j] - slope / curvature, model.column_lower[j]), model.column_upper[j]);
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      own_change[a.index[p]] += a.value[p] * rooms[a.index[p]].scale * (moved - x[j]);
      may_miss[a.index[p]] = 1;
    }
    x[j] = moved;
  }
}

}  // namespace

int affordable_sweeps(const LocalModel& local, double work) {
  // The counted work that takes as long, for each row, column and entry of the largest part.
  constexpr double kSweepWork = 6, kRoomsWork = 10;
  const Model& model = local.model;
  const double items = local.peers.max(1.0 + static_cast<double>(model.matrix.nonzeros()) +
                                       model.rows() + model.columns());
  return static_cast<int>(
      std::clamp((work / items - kRoomsWork) / kSweepWork, 0.0, 1.0 * kMostSweeps));
}

std::vector<double> nudge(const Checker& checker, std::vector<double> x, int sweeps) {
  constexpr double kLeastGain = 0.95, kEnough = 0.5;
  const auto& [model, peers] = checker.local();
  const std::vector<Room> rooms = measure_rooms(checker, x);
  std::vector<double> change(model.rows(), 0.0), own_change(model.rows(), 1.0);
  peers.combine_rows(own_change, Combine::kSum);
  std::vector<float> share(model.rows());
  std::ranges::transform(own_change, share.begin(),
                         [](double holders) { return static_cast<float>(1 / holders); });
  double last = kInfinity;
  for (int count = 0; count < sweeps; ++count) {
    own_change.assign(model.rows(), 0.0);
    sweep(model, rooms, share, change, x, own_change);
    peers.combine_rows(own_change, Combine::kSum);
    double squares = 0, worst = 0;
    for (Index i = 0; i < model.rows(); ++i) {
      const double miss = rooms[i].miss(change[i] += own_change[i]);
      squares += share[i] * miss * miss;
      worst = std::max(worst, std::abs(miss));
    }
    squares = peers.sum(squares);
    if (peers.max(worst) < kEnough || !(squares < kLeastGain * last)) break;
    last = squares;
  }
  return x;
}

}  // namespace ritzlp
