#include "precond/exchange.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "precond/tableau.hpp"

namespace ritzlp {
namespace {

class Exchanger {
 public:
  Exchanger(Team& team, const SparseMatrix& tableau, std::span<const double> candidate_weight,
            std::vector<double> position_weight, const ExchangeRule& rule)
      : team_(team),
        tableau_(make_tableau(tableau)),
        candidate_weight_(candidate_weight),
        weight_(std::move(position_weight)),
        rule_(rule),
        occupant_(weight_.size(), -1),
        fate_(tableau.columns(), Exchanges::kUntried) {}

  // Both return whether there is work left for another.
  bool try_alone(Index t) {
    const Offer offer = best_offer(t);
    if (accepts(offer, offer.largest)) {
      pivot(t, offer);
      tableau_->record(column_, row_);
    }
    work_alone_ = tableau_->work();
    return offer.work < rule_.most_work;
  }

  bool try_together(Index t) {
    Offer mine = best_offer(t);
    mine.work -= work_alone_;
    const std::vector<Offer> offers = team_.gather_all(mine);
    int winner = 0;
    double largest = 0, work = 0;
    for (int rank = 0; rank < team_.size(); ++rank) {
      if (offers[rank].gain > offers[winner].gain) winner = rank;
      largest = std::max(largest, offers[rank].largest);
      work = std::max(work, offers[rank].work);
    }
    if (accepts(offers[winner], largest)) {
      if (winner == team_.rank()) pivot(t, mine);
      team_.broadcast(row_, winner);
      tableau_->record(column_, row_);
    }
    return work < rule_.most_work;
  }

  Exchanges finish() {
    Exchanges result{std::vector<char>(weight_.size(), 0), std::move(fate_), 0};
    for (std::size_t i = 0; i < weight_.size(); ++i) {
      if (occupant_[i] < 0) continue;
      result.vacated[i] = 1;
      result.fate[occupant_[i]] = Exchanges::kBasic;
    }
    team_.reduce(result.fate, MPI_MAX);
    result.count = static_cast<Index>(team_.sum(count_));
    team_.count_work(tableau_->work());
    return result;
  }

 private:
  struct Offer {
    double gain = 0, pivot = 0, largest = 0;
    Index entry = -1;
    double work = 0;  // so far
  };

  // A pivot this small, or this far under the rest of its column, leaves B nearly singular.
  static constexpr double kWeakestPivot = 1e-7, kWeakestShare = 1e-9;

  Offer best_offer(Index t) {
    tableau_->take_column(t, column_);
    Offer offer;
    for (const Entry& entry : column_)
      offer.largest = std::max(offer.largest, std::abs(entry.value));
    const double weakest = std::max(kWeakestPivot, kWeakestShare * offer.largest);
    for (std::size_t k = 0; k < column_.size(); ++k) {
      const auto [i, value] = column_[k];
      if (std::abs(value) > offer.gain * weight_[i] && std::abs(value) > weakest &&
          weight_[i] < rule_.fixed_from) {
        offer = {std::abs(value) / weight_[i], value, offer.largest, static_cast<Index>(k)};
      }
    }
    fate_[t] = Exchanges::kNonbasic;
    offer.work = tableau_->work();
    offer.gain *= candidate_weight_[t];
    return offer;
  }

  bool accepts(const Offer& offer, double largest) const {
    return offer.gain > rule_.threshold && std::abs(offer.pivot) > kWeakestShare * largest;
  }

  void pivot(Index t, const Offer& offer) {
    const Index i = column_[offer.entry].row;
    tableau_->pivot_row(i, offer.pivot, row_);
    column_[offer.entry].value -= 1;
    weight_[i] = std::isinf(rule_.fixed_from) ? candidate_weight_[t] : rule_.fixed_from;
    occupant_[i] = t;
    ++count_;
  }

  Team& team_;
  std::unique_ptr<Tableau> tableau_;
  std::span<const double> candidate_weight_;
  std::vector<double> weight_;
  ExchangeRule rule_;
  std::vector<Index> occupant_;
  std::vector<int> fate_;
  std::vector<Entry> column_, row_;
  double work_alone_ = 0;
  int count_ = 0;
};

}  // namespace

Exchanges exchange_batch(Team& team, const SparseMatrix& tableau,
                         std::span<const double> candidate_weight,
                         std::vector<double> position_weight, const ExchangeRule& rule) {
  std::vector<int> holders(tableau.columns());
  for (Index t = 0; t < tableau.columns(); ++t) holders[t] = tableau.length(t) > 0 ? 1 : 0;
  team.reduce(holders, MPI_SUM);
  // Where entered columns are fixed, the order decides the result and must be kept.
  const bool side_by_side = std::isinf(rule.fixed_from);
  const auto is_local = [&](Index t) { return side_by_side && holders[t] == 1; };

  Exchanger exchanger(team, tableau, candidate_weight, std::move(position_weight), rule);
  for (Index t = 0; t < tableau.columns(); ++t) {
    if (is_local(t) && tableau.length(t) > 0 && !exchanger.try_alone(t)) break;
  }
  for (Index t = 0; t < tableau.columns(); ++t) {
    if (!is_local(t) && !exchanger.try_together(t)) break;
  }
  return exchanger.finish();
}

}  // namespace ritzlp
