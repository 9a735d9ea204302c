#include "precond/exchange.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/matrix.hpp"
#include "sparse/sort.hpp"
#include "sparse/tune.hpp"

namespace ritzlp {
namespace {

// On data scaled to one, smaller entries are rounding.
constexpr double kNegligible = 1e-12;

// Dense values with a list of the places in use.
class Accumulator {
 public:
  explicit Accumulator(Index size) : value_(size, 0.0), used_(size, 0), places_(size + 1) {}
  void add(Index i, double value) {
    places_[count_] = i;
    count_ += 1 - used_[i];
    used_[i] = 1;
    value_[i] += value;
  }
  // Moves the entries that matter to `entries`.
  void drain(std::vector<Entry>& entries) {
    entries.clear();
    for (Index k = 0; k < count_; ++k) {
      const double value = std::exchange(value_[places_[k]], 0);
      used_[places_[k]] = 0;
      if (std::abs(value) > kNegligible) entries.push_back({places_[k], value});
    }
    count_ = 0;
  }

 private:
  std::vector<double> value_;
  std::vector<Index> used_, places_;
  Index count_ = 0;
};

// The columns of a sparse matrix that grows by columns, reachable by row too.
class CrossLinked {
 public:
  explicit CrossLinked(Index rows) : head_(rows, -1) {}
  void append(std::span<const Entry> entries) {
    for (const Entry& entry : entries) {
      links_.push_back({std::exchange(head_[entry.row], std::ssize(links_)), matrix.columns()});
      matrix.push(entry.row, entry.value);
    }
    matrix.end_column();
  }
  // Calls visit(column, value).
  template <class Visit>
  void for_row(Index i, const Visit& visit) const {
    for (Offset p = head_[i]; p >= 0; p = links_[p].next) visit(links_[p].column, matrix.value[p]);
  }

  SparseMatrix matrix;

 private:
  struct Link {
    Offset next;
    Index column;
  };
  std::vector<Offset> head_;
  std::vector<Link> links_;
};

// The current tableau is T - E R'. Exchange e adds a column to each: its entering column less a unit
// vector to E, and its pivot row over the pivot to R.
class Tableau {
 public:
  Tableau(const SparseMatrix& columns, Index positions)
      : columns_(columns),
        rows_(transpose(columns)),
        entering_(positions),
        pivot_rows_(columns.columns()),
        done_(columns.columns(), 0),
        column_sum_(positions),
        row_sum_(columns.columns()),
        work_(10.0 * static_cast<double>(columns.nonzeros())) {}

  // Retires candidate t and gives its current column.
  void take_column(Index t, std::vector<Entry>& column) {
    done_[t] = 1;
    add(columns_, t, 1, column_sum_);
    pivot_rows_.for_row(t, [&](Index e, double v) { add(entering_.matrix, e, -v, column_sum_); });
    column_sum_.drain(column);
    work_ += 50 + 10.0 * static_cast<double>(column.size());
  }

  // Row i over the pivot, for the candidates still to come.
  void pivot_row(Index i, double pivot, std::vector<Entry>& row) {
    add(rows_, i, 1 / pivot, row_sum_);
    entering_.for_row(i, [&](Index e, double v) { add(pivot_rows_.matrix, e, -v / pivot, row_sum_); });
    row_sum_.drain(row);
    std::erase_if(row, [&](const Entry& entry) { return done_[entry.row] != 0; });
  }

  void record(std::span<const Entry> entering, std::span<const Entry> row) {
    entering_.append(entering);
    pivot_rows_.append(row);
  }

  double work() const { return work_; }

 private:
  void add(const SparseMatrix& matrix, Index j, double scale, Accumulator& sum) {
    for (Offset p = matrix.start[j]; p < matrix.start[j + 1]; ++p) {
      sum.add(matrix.index[p], scale * matrix.value[p]);
    }
    work_ += 10 + 2.0 * matrix.length(j);
  }

  const SparseMatrix& columns_;
  SparseMatrix rows_;
  CrossLinked entering_, pivot_rows_;
  std::vector<char> done_;
  Accumulator column_sum_, row_sum_;
  double work_;
};

class Exchanger {
 public:
  Exchanger(Team& team, const SparseMatrix& tableau, std::span<const double> candidate_weight,
            std::vector<double> position_weight, const ExchangeRule& rule)
      : team_(team),
        tableau_(tableau, static_cast<Index>(position_weight.size())),
        candidate_weight_(candidate_weight),
        weight_(std::move(position_weight)),
        rule_(rule),
        occupant_(weight_.size(), -1) {}

  void try_alone(Index t) {
    const Offer offer = best_offer(t);
    if (!accepts(offer, offer.largest)) return;
    pivot(t, offer);
    tableau_.record(column_, row_);
  }

  void try_together(Index t) {
    const Offer mine = best_offer(t);
    const std::vector<Offer> offers = team_.gather_all(mine);
    int winner = 0;
    double largest = 0;
    for (int rank = 0; rank < team_.size(); ++rank) {
      if (offers[rank].gain > offers[winner].gain) winner = rank;
      largest = std::max(largest, offers[rank].largest);
    }
    if (!accepts(offers[winner], largest)) return;
    if (winner == team_.rank()) pivot(t, mine);
    team_.broadcast(row_, winner);
    tableau_.record(column_, row_);
  }

  Exchanges finish() {
    Exchanges result{std::vector<char>(weight_.size(), 0),
                     std::vector<int>(candidate_weight_.size() + 1, 0), 0};
    for (std::size_t i = 0; i < weight_.size(); ++i) {
      if (occupant_[i] >= 0) result.vacated[i] = static_cast<char>(result.entered[occupant_[i]] = 1);
    }
    result.entered.back() = count_;
    team_.reduce(result.entered, MPI_SUM);
    result.count = result.entered.back();
    result.entered.pop_back();
    team_.count_work(tableau_.work());
    return result;
  }

 private:
  struct Offer {
    double gain = 0, pivot = 0, largest = 0;
    Index entry = -1;
  };

  // A pivot this small, or this far under the rest of its column, leaves B nearly singular.
  static constexpr double kWeakestPivot = 1e-7;

  Offer best_offer(Index t) {
    tableau_.take_column(t, column_);
    Offer offer;
    for (const Entry& entry : column_) offer.largest = std::max(offer.largest, std::abs(entry.value));
    const double weakest = kWeakestPivot * std::max(1.0, TUNE(RELPIV, 1e-2) * offer.largest);
    for (std::size_t k = 0; k < column_.size(); ++k) {
      const auto [i, value] = column_[k];
      if (std::abs(value) > offer.gain * weight_[i] && std::abs(value) > weakest &&
          weight_[i] < rule_.fixed_from) {
        offer = {std::abs(value) / weight_[i], value, offer.largest, static_cast<Index>(k)};
      }
    }
    offer.gain *= candidate_weight_[t];
    return offer;
  }

  bool accepts(const Offer& offer, double largest) const {
    return offer.gain > rule_.threshold && std::abs(offer.pivot) > kWeakestPivot * TUNE(RELPIV, 1e-2) * largest;
  }

  void pivot(Index t, const Offer& offer) {
    const Index i = column_[offer.entry].row;
    tableau_.pivot_row(i, offer.pivot, row_);
    column_[offer.entry].value -= 1;
    weight_[i] = std::isinf(rule_.fixed_from) ? candidate_weight_[t] : rule_.fixed_from;
    occupant_[i] = t;
    ++count_;
  }

  Team& team_;
  Tableau tableau_;
  std::span<const double> candidate_weight_;
  std::vector<double> weight_;
  ExchangeRule rule_;
  std::vector<Index> occupant_;
  std::vector<Entry> column_, row_;
  int count_ = 0;
};

}  // namespace

Exchanges exchange_batch(Team& team, const SparseMatrix& tableau,
                         std::span<const double> candidate_weight,
                         std::vector<double> position_weight, const ExchangeRule& rule) {
  std::vector<int> holders(tableau.columns());
  for (Index t = 0; t < tableau.columns(); ++t) holders[t] = tableau.length(t) > 0 ? 1 : 0;
  team.reduce(holders, MPI_SUM);
  std::vector<Index> order = index_range(0, tableau.columns());
  std::stable_sort(order.begin(), order.end(),
                   [&](Index s, Index t) { return candidate_weight[s] > candidate_weight[t]; });

  Exchanger exchanger(team, tableau, candidate_weight, std::move(position_weight), rule);
  for (const Index t : order) {
    if (holders[t] == 1 && tableau.length(t) > 0) exchanger.try_alone(t);
  }
  for (const Index t : order) {
    if (holders[t] > 1) exchanger.try_together(t);
  }
  return exchanger.finish();
}

}  // namespace ritzlp
