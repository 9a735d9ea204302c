#include "precond/splitting/exchange.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "comm/route.hpp"
#include "model/matrix.hpp"
#include "precond/parameters.hpp"
#include "precond/splitting/tableau.hpp"

namespace ritzlp {
namespace {

// A row of the tableau.
struct Position {
  double weight = 0;
  int rank = 0;  // its owner
  Index row = 0;
  Candidate occupant = kNoCandidate;  // the last that entered here
};

// What is known of a column besides its entries.
struct Reach {
  int first = std::numeric_limits<int>::max(), last = -1;  // bound the ranks that own its rows
  double hidden = 0;                                       // its largest entry in a row left out
  bool promising = false;  // it comes near the threshold in some row
  bool given_up = false;   // a node has had no time to bring its part up to date

  void join(const Reach& other) {
    first = std::min(first, other.first);
    last = std::max(last, other.last);
    hidden = std::max(hidden, other.hidden);
    promising = promising || other.promising;
    given_up = given_up || other.given_up;
  }
};

// For the owner of a position or of a candidate.
struct Notice {
  enum Kind : int { kVacated, kEntered, kUntried } kind;
  Index index;
};

// The rows from below a node, and the candidates that are still to be tried in them.
class Exchanger {
 public:
  Exchanger(Team& team, Batch tableau, std::span<const double> position_weight,
            const ExchangeRule& rule)
      : team_(team), rule_(rule), batch_(std::move(tableau)), reach_(batch_.candidates.size()) {
    positions_.reserve(position_weight.size());
    for (Index i = 0; i < std::ssize(position_weight); ++i) {
      positions_.push_back({position_weight[i], team.rank(), i});
    }
    leave_out_rows();
  }

  // Collective. The reach of each candidate is gathered on the rank that has the column.
  void find_reach(Index own_candidates) {
    // Where entered columns are fixed, the order decides the result, so the root tries them all.
    const bool side_by_side = std::isinf(rule_.fixed_from);
    std::vector<int> home;
    std::vector<Index> number;
    for (Index t = 0; t < batch_.columns.columns(); ++t) {
      home.push_back(batch_.candidates[t].rank);
      number.push_back(batch_.candidates[t].number);
      if (batch_.columns.length(t) == 0) continue;
      reach_[t].first = side_by_side ? team_.rank() : 0;
      reach_[t].last = side_by_side ? team_.rank() : team_.size() - 1;
    }
    const Route route(team_, home);
    number = route.forward(number);
    std::vector<Reach> parts = route.forward(reach_), whole(own_candidates);
    for (std::size_t k = 0; k < parts.size(); ++k) whole[number[k]].join(parts[k]);
    for (std::size_t k = 0; k < parts.size(); ++k) parts[k] = whole[number[k]];
    parts = route.back(parts);

    Batch kept(batch_.columns.rows);
    reach_.clear();
    for (Index t = 0; t < batch_.columns.columns(); ++t) {
      if (batch_.columns.length(t) == 0 || !parts[t].promising) continue;
      copy_column(batch_.columns, t, kept.columns);
      kept.candidates.push_back(batch_.candidates[t]);
      reach_.push_back(parts[t]);
    }
    batch_ = std::move(kept);
  }

  void send(int to) const {
    team_.send(positions_, to);
    team_.send(reach_, to);
    team_.send(batch_.candidates, to);
    team_.send(batch_.columns, to);
  }

  // The other node's rows go below these.
  void receive(int from) {
    std::vector<Position> positions;
    std::vector<Reach> reach, joined;
    Batch other;
    team_.receive(positions, from);
    team_.receive(reach, from);
    team_.receive(other.candidates, from);
    team_.receive(other.columns, from);
    const Index offset = batch_.columns.rows;
    positions_.insert(positions_.end(), positions.begin(), positions.end());
    Batch both(offset + other.columns.rows);
    for_each_in_either(batch_.candidates, other.candidates, [&](Candidate own, Index s, Index t) {
      for_each_entry(batch_.columns, s, [&](Index i, double v) { both.columns.push(i, v); });
      for_each_entry(other.columns, t,
                     [&](Index i, double v) { both.columns.push(offset + i, v); });
      both.columns.end_column();
      both.candidates.push_back(own);
      joined.push_back(s < 0 ? Reach{} : reach_[s]);
      if (t >= 0) joined.back().join(reach[t]);
      return true;
    });
    batch_ = std::move(both);
    reach_ = std::move(joined);
  }

  // Tries the candidates whose rows all belong to the ranks from this one up to `end`.
  void try_within(int end) {
    const auto is_within = [&](const Reach& r) { return r.first >= team_.rank() && r.last < end; };
    if (!std::ranges::any_of(reach_, is_within)) return;
    const std::unique_ptr<Tableau> tableau = make_tableau(batch_.columns);
    bool has_tried = false;
    const auto is_late = [&](double share) {
      return has_tried && tableau->work() >= share * rule_.most_work;
    };
    for (Index t = 0; t < batch_.columns.columns(); ++t) {
      if (!is_within(reach_[t])) continue;
      if (reach_[t].given_up || is_late(1)) {
        notify(batch_.candidates[t].rank, {Notice::kUntried, batch_.candidates[t].number});
      } else {
        try_candidate(*tableau, t);
        has_tried = true;
      }
    }
    Batch rest(batch_.columns.rows);
    std::vector<Reach> reach;
    for (Index t = 0; t < batch_.columns.columns(); ++t) {
      if (is_within(reach_[t])) continue;
      reach.push_back(reach_[t]);
      reach.back().given_up = reach_[t].given_up || is_late(2);
      column_.clear();
      if (!reach.back().given_up) tableau->take_column(t, column_);
      for (const Entry& entry : column_) rest.columns.push(entry.row, entry.value);
      rest.columns.end_column();
      rest.candidates.push_back(batch_.candidates[t]);
    }
    team_.count_work(tableau->work());
    batch_ = std::move(rest);
    reach_ = std::move(reach);
    leave_out_rows();
  }

  // Collective, once the root has tried its candidates.
  Exchanges finish(Index own_positions, Index own_candidates) {
    Exchanges result{std::vector<char>(own_positions, 0),
                     std::vector(own_candidates, Exchanges::kNonbasic),
                     static_cast<Index>(team_.sum(count_))};
    for (const Notice& notice : Route(team_, addressees_).forward(notices_)) {
      if (notice.kind == Notice::kVacated) result.vacated[notice.index] = 1;
      if (notice.kind == Notice::kEntered) result.fate[notice.index] = Exchanges::kBasic;
      if (notice.kind == Notice::kUntried) result.fate[notice.index] = Exchanges::kUntried;
    }
    return result;
  }

 private:
  void notify(int rank, const Notice& notice) {
    addressees_.push_back(rank);
    notices_.push_back(notice);
  }

  // A row that is left out keeps the column that it has.
  void leave_out_rows() {
    SparseMatrix& columns = batch_.columns;
    std::vector<Index> number(positions_.size(), -1);
    for (Index t = 0; t < columns.columns(); ++t) {
      for_each_entry(columns, t, [&](Index i, double value) {
        const double weight = positions_[i].weight;
        const double gain = std::abs(value) * batch_.candidates[t].weight / weight;
        if (gain > tuning::kPromisingShareOfThreshold * rule_.threshold &&
            weight < rule_.fixed_from) {
          number[i] = 0;
          reach_[t].promising = true;
        }
      });
    }
    Index kept = 0;
    for (std::size_t i = 0; i < number.size(); ++i) {
      const Position position = positions_[i];
      if (number[i] >= 0) {
        positions_[number[i] = kept++] = position;
      } else if (position.occupant < kNoCandidate) {
        notify(position.rank, {Notice::kVacated, position.row});
        notify(position.occupant.rank, {Notice::kEntered, position.occupant.number});
      }
    }
    positions_.resize(kept);
    for (Index t = 0; t < columns.columns(); ++t) {
      for_each_entry(columns, t, [&](Index i, double value) {
        if (number[i] < 0) reach_[t].hidden = std::max(reach_[t].hidden, std::abs(value));
      });
    }
    team_.count_work(5.0 * static_cast<double>(columns.nonzeros() + std::ssize(number)));
    renumber_rows(columns, number, kept);
  }

  void try_candidate(Tableau& tableau, Index t) {
    tableau.take_column(t, column_);
    double largest = reach_[t].hidden;
    for (const Entry& entry : column_) largest = std::max(largest, std::abs(entry.value));
    const double weakest = std::max(tuning::kWeakestPivot, tuning::kWeakestPivotShare * largest);
    double gain = 0;
    Entry* pivot = nullptr;
    for (Entry& entry : column_) {
      const double size = std::abs(entry.value), weight = positions_[entry.row].weight;
      if (size > gain * weight && size > weakest && weight < rule_.fixed_from) {
        gain = size / weight;
        pivot = &entry;
      }
    }
    const Candidate& candidate = batch_.candidates[t];
    if (pivot == nullptr || gain * candidate.weight <= rule_.threshold) return;
    tableau.pivot_row(pivot->row, pivot->value, row_);
    pivot->value -= 1;
    tableau.record(column_, row_);
    Position& position = positions_[pivot->row];
    position.weight = std::isinf(rule_.fixed_from) ? candidate.weight : rule_.fixed_from;
    position.occupant = candidate;
    ++count_;
  }

  Team& team_;
  ExchangeRule rule_;
  std::vector<Position> positions_;
  Batch batch_;
  std::vector<Reach> reach_;  // by column of the batch
  std::vector<Entry> column_, row_;
  std::vector<int> addressees_;
  std::vector<Notice> notices_;
  int count_ = 0;
};

}  // namespace

Exchanges exchange_batch(const RowTree& tree, Batch tableau, Index candidates,
                         std::span<const double> position_weight, const ExchangeRule& rule) {
  Exchanger exchanger(tree.team(), std::move(tableau), position_weight, rule);
  exchanger.find_reach(candidates);
  for (int level = 0; level < tree.owned_levels(); ++level) {
    if (level > 0) exchanger.receive(tree.child(level));
    exchanger.try_within(tree.end_rank(level));
  }
  if (tree.has_parent()) exchanger.send(tree.parent());
  return exchanger.finish(tree.owned(), candidates);
}

}  // namespace ritzlp
