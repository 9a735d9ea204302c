#include "crossover/updated_lu.hpp"

#include <cmath>

#include "model/matrix.hpp"

namespace ritzlp::crossover {
namespace {

// Rounding errors add up over the updates, so their number is limited, by more in a larger basis,
// of which each one touches less.
Index most_updates(Index rows) { return 100 + rows / 8; }

}  // namespace

void UpdatedLu::assign(LuFactors& factors) {
  const auto rows = static_cast<Index>(factors.pivot.size());
  row_ = factors.pivot_row;
  pivot_ = factors.pivot;
  slot_.resize(rows);
  std::vector<Index> slot_of_column(factors.u.rows, -1);
  for (Index k = 0; k < rows; ++k) {
    slot_[row_[k]] = k;
    if (factors.pivot_column[k] != kUnitColumn) slot_of_column[factors.pivot_column[k]] = k;
  }
  renumber_rows(factors.l, slot_, rows);
  renumber_rows(factors.u, slot_of_column, rows);
  l_columns_.lines.assign(factors.l);
  l_rows_.lines.assign(transpose(factors.l));
  u_rows_.lines.assign(factors.u);
  u_columns_.lines.assign(transpose(factors.u));
  work_.assign(rows + most_updates(rows), 0.0);
  queue_ = BitQueue(rows + most_updates(rows));
  first_entries_ = rows + factors.l.nonzeros() + factors.u.nonzeros();
  factor_work_ = factors.work;
  added_entries_ = 0;
  solve_work_ = 0;
}

template <bool kAscending>
void UpdatedLu::sweep(Triangle& triangle, Terms& terms, double drop) {
  // Above this share of nonzeros, looking at every slot is faster than keeping the queue.
  constexpr double kDenseShare = 0.1, kMemory = 0.9;
  const bool dense = std::max<double>(triangle.usual_size, terms.size()) > kDenseShare * slots();
  double* const work = work_.data();
  for (const Term& term : terms) {
    work[term.index] = term.value;
    if (!dense) queue_.insert(term.index);
  }
  terms.clear();
  Offset entries = 0;
  const auto eliminate = [&](Index k, auto&& reach) {
    const double value = std::exchange(work[k], 0.0);
    if (std::abs(value) <= drop) return;
    terms.push_back({k, value});
    const Index size = triangle.lines.size(k);
    const Index* index = triangle.lines.index(k);
    const double* entry = triangle.lines.value(k);
    for (Index p = 0; p < size; ++p) {
      work[index[p]] -= value * entry[p];
      reach(index[p]);
    }
    entries += size;
  };
  const auto visit = [&](Index k) { eliminate(k, [&](Index i) { queue_.insert(i); }); };
  if (dense) {
    for (Index step = 0, count = slots(); step < count; ++step) {
      const Index k = kAscending ? step : count - 1 - step;
      if (work[k] != 0) eliminate(k, [](Index) {});
    }
  } else if (kAscending) {
    queue_.drain_up(visit);
  } else {
    queue_.drain_down(visit);
  }
  const auto size = static_cast<double>(terms.size());
  triangle.usual_size = kMemory * triangle.usual_size + (1 - kMemory) * size;
  solve_work_ += static_cast<double>(entries) + 4 * size;
}

void UpdatedLu::divide(Terms& terms) const {
  std::erase_if(terms, [&](const Term& term) { return pivot_[term.index] == 0; });
  for (Term& term : terms) term.value /= pivot_[term.index];
}

void UpdatedLu::solve_l(Terms& terms, double drop) {
  for (Term& term : terms) term.index = slot_[term.index];
  sweep<true>(l_columns_, terms, drop);
  divide(terms);
}

void UpdatedLu::solve_u(Terms& terms, double drop) {
  sweep<false>(u_columns_, terms, drop);
  std::erase_if(terms, [&](const Term& term) { return pivot_[term.index] == 0; });
}

void UpdatedLu::solve_ut(Terms& terms, double drop) {
  sweep<true>(u_rows_, terms, drop);
  divide(terms);
}

void UpdatedLu::solve_lt(Terms& terms, double drop) {
  sweep<false>(l_rows_, terms, drop);
  std::erase_if(terms, [&](const Term& term) { return term.index >= std::ssize(row_); });
  for (Term& term : terms) term.index = row_[term.index];
}

double UpdatedLu::replace(Index slot, const Terms& spike, const Terms& eta) {
  const Index last = u_columns_.lines.add_line(static_cast<Index>(spike.size()));
  u_rows_.lines.add_line(0);
  l_rows_.lines.add_line(static_cast<Index>(eta.size()));
  l_columns_.lines.add_line(0);
  for (const auto [k, value] : spike) {
    work_[k] = value * pivot_[k];
    if (k == slot) continue;
    u_columns_.lines.append(last, k, value);
    u_rows_.lines.append(k, last, value);
  }
  double ratio = 0;
  for (const auto [k, value] : eta) {
    ratio += value * work_[k];
    l_rows_.lines.append(last, k, -value * pivot_[slot]);
    l_columns_.lines.append(k, last, -value * pivot_[slot]);
  }
  for (const Term& term : spike) work_[term.index] = 0;
  // Other lines of U still point to the retired slot. What they leave there goes no further.
  u_columns_.lines.clear(slot);
  u_rows_.lines.clear(slot);
  pivot_.push_back(ratio * std::exchange(pivot_[slot], 0.0));
  added_entries_ += std::ssize(spike) + std::ssize(eta);
  return ratio;
}

bool UpdatedLu::is_worn() const {
  // The updates' entries are the ones that the next solves meet most, so they count several times.
  constexpr double kWeight = 4;
  // They may also double the factors' memory, and no more.
  constexpr Offset kRoomForUpdates = 10'000;
  const double added = kWeight * static_cast<double>(added_entries_);
  const double share = added / (added + static_cast<double>(first_entries_));
  return updates() >= most_updates(static_cast<Index>(row_.size())) ||
         added_entries_ > first_entries_ + kRoomForUpdates ||
         share * solve_work_ > 2 * factor_work_;
}

}  // namespace ritzlp::crossover
