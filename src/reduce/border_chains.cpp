#include "reduce/border_chains.hpp"

#include <algorithm>
#include <cmath>

#include "model/hessian.hpp"
#include "model/matrix.hpp"
#include "presolve/arithmetic.hpp"
#include "presolve/parameters.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

using reduction::Interval;

// What the bounds of its columns allow a row, over all blocks.
struct Reach {
  struct End {
    // A term so large would swamp the others when it is taken out again.
    static bool is_open(double term) { return !(std::abs(term) <= 1e9); }

    void add(double term) { is_open(term) ? ++open_terms : sum += term; }
    double without(double term, double infinity) const {
      if (open_terms > (is_open(term) ? 1 : 0)) return infinity;
      return is_open(term) ? sum : sum - term;
    }
    double sum = 0, open_terms = 0;
  };

  void join(const Reach& other) {
    least = {least.sum + other.least.sum, least.open_terms + other.least.open_terms};
    greatest = {greatest.sum + other.greatest.sum, greatest.open_terms + other.greatest.open_terms};
    largest = std::max(largest, other.largest);
  }

  // A row is used in one direction only, for otherwise two of its columns could each lose a bound
  // because the other has one. It is the one with fewer open terms, unless a single open term must
  // make up what the others cannot reach.
  bool is_used_from_below(Interval sides) const {
    if (std::isinf(sides.lower) || std::isinf(sides.upper)) return std::isfinite(sides.lower);
    if (greatest.open_terms == 1 && least.open_terms == 0) return sides.lower >= greatest.sum;
    if (least.open_terms == 1 && greatest.open_terms == 0) return sides.upper > least.sum;
    return greatest.open_terms <= least.open_terms;
  }

  // The bounds that the row gives a column.
  Interval implied(Interval bounds, double entry, Interval sides) const {
    const Interval term = bounds.times(entry);
    return (is_used_from_below(sides)
                ? Interval{sides.lower - greatest.without(term.upper, kInfinity), kInfinity}
                : Interval{-kInfinity, sides.upper - least.without(term.lower, -kInfinity)})
        .over(entry);
  }

  End least, greatest;
  double largest = 0;
};

std::vector<Reach> find_reach(const ModelBlock& block, const Model& model) {
  std::vector<Reach> rows(model.rows());
  const SparseMatrix& a = model.matrix;
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      const Interval term =
          Interval{model.column_lower[j], model.column_upper[j]}.times(a.value[p]);
      Reach& row = rows[a.index[p]];
      row.least.add(term.lower);
      row.greatest.add(term.upper);
      row.largest = std::max(row.largest, std::abs(a.value[p]));
    }
  }
  block.join_rows(std::span(rows), std::mem_fn(&Reach::join));
  return rows;
}

}  // namespace

BorderChains::BorderChains(const ModelBlock& block, Model& model)
    : TeamPeers(block), block_(block) {
  std::vector<Link> own = find_links(model);
  const Ranges links(team_, std::ssize(own));
  if (links.total() == 0) return;
  first_link_ = links.begin(team_.rank());
  const Ranges homes = give_keys(model.rows(), own);
  links_ = join_on_all(team_, own);
  resolve_links();
  Numbering roots;
  std::vector<Index> kept;
  target_.assign(model.rows(), -1);
  for (Index i = 0; i < model.rows(); ++i) {
    if (key_[i] < 0) continue;
    const Index root = roots(fate_of(key_[i]).root);
    if (root == std::ssize(kept)) kept.push_back(i);
    target_[i] = kept[root];
  }
  merge_entries(model);
  merge_sides(model, kept, roots, homes);
}

// The rows of the result are still this rank's. The two entries of a link are equal in size, so
// that no factor grows along a chain.
std::vector<BorderChains::Link> BorderChains::find_links(const Model& model) {
  const std::vector<Reach> reach = find_reach(block_, model);
  const SparseMatrix& a = model.matrix;
  const auto sides = [&](Offset p) {
    return Interval{model.row_lower[a.index[p]], model.row_upper[a.index[p]]};
  };
  std::vector<Link> links;
  for (Index j = shared_columns(); j < a.columns(); ++j) {
    Offset p = a.start[j], q = p + 1;
    if (a.length(j) != 2 || curvature(model, j) != 0 ||
        std::min(a.index[p], a.index[q]) >= block_.shared_rows() ||
        std::abs(a.value[p]) != std::abs(a.value[q]) || sides(p).is_free() || sides(q).is_free()) {
      continue;
    }
    const Interval bounds{model.column_lower[j], model.column_upper[j]};
    const Interval by_p = reach[a.index[p]].implied(bounds, a.value[p], sides(p));
    const Interval by_q = reach[a.index[q]].implied(bounds, a.value[q], sides(q));
    if (std::max(by_p.lower, by_q.lower) < bounds.lower ||
        std::min(by_p.upper, by_q.upper) > bounds.upper)
      continue;
    // All links of a chain should point the same way, since a row serves only one.
    if (sides(q).is_point() && (by_q.lower > by_p.lower || !sides(p).is_point())) std::swap(p, q);
    if (!sides(p).is_point() ||
        std::abs(a.value[p]) < tuning::kSmallestDivisor * reach[a.index[p]].largest)
      continue;
    links.push_back(
        {a.index[p], a.index[q], a.value[p], a.value[q], model.cost[j], sides(p).lower});
    columns_of_links_.push_back(j);
  }
  return links;
}

// Returns the ranks that the keys belong to.
Ranges BorderChains::give_keys(Index rows, std::vector<Link>& links) {
  std::vector<char> needs_key(rows, 0);
  std::fill_n(needs_key.begin(), block_.shared_rows(), 1);
  for (const Link& link : links) needs_key[link.pivot_row] = needs_key[link.other_row] = 1;
  key_.assign(rows, -1);
  Index count = 0;
  for (Index i = 0; i < rows; ++i) {
    if (needs_key[i] != 0 && owns_row(i)) key_[i] = count++;
  }
  Ranges homes(team_, count);
  for (Index& key : key_) key += key < 0 ? 0 : static_cast<Index>(homes.begin(team_.rank()));
  join_rows(std::span(key_), [](Index& joint, Index next) { joint = std::max(joint, next); });
  for (Link& link : links) {
    link.pivot_row = key_[link.pivot_row];
    link.other_row = key_[link.other_row];
  }
  return homes;
}

// A row serves its first link only. A cycle loses one, since its bounds would imply each other.
void BorderChains::resolve_links() {
  for (Index k = 0; k < std::ssize(links_); ++k) {
    if (pivot_rows_(links_[k].pivot_row) == std::ssize(link_of_)) link_of_.push_back(k);
  }
  enum State : char { kNew, kOnPath, kDone };
  std::vector<State> state(links_.size(), kNew);
  fates_.resize(links_.size());
  std::vector<Index> path;
  for (Index row = 0; row < pivot_rows_.size(); ++row) {
    Index k = link_of_[row];
    for (; k >= 0 && state[k] == kNew; k = link_of(links_[k].other_row)) {
      state[k] = kOnPath;
      path.push_back(k);
    }
    if (k >= 0 && state[k] == kOnPath) {
      link_of_[pivot_rows_.find(links_[path.back()].pivot_row)] = -1;
      path.pop_back();
    }
    for (; !path.empty(); path.pop_back()) {
      const Link& link = links_[path.back()];
      const Fate next = fate_of(link.other_row);
      fates_[path.back()] = {next.root, -link.other * next.factor / link.pivot,
                             (link.cost - link.other * next.shift) / link.pivot};
      state[path.back()] = kDone;
      order_.push_back(path.back());
    }
  }
}

Index BorderChains::link_of(Index row) const {
  const Index number = pivot_rows_.find(row);
  return number < 0 ? -1 : link_of_[number];
}

BorderChains::Fate BorderChains::fate_of(Index row) const {
  const Index k = link_of(row);
  return k < 0 ? Fate{row} : fates_[k];
}

void BorderChains::merge_entries(Model& model) {
  std::vector<char> goes(model.columns(), 0);
  for (Index own = 0; own < std::ssize(columns_of_links_); ++own) {
    Index& j = columns_of_links_[own];
    if (link_of(links_[first_link_ + own].pivot_row) != first_link_ + own) {
      j = -1;
      continue;
    }
    goes[j] = 1;
    model.cost[j] = model.column_lower[j] = model.column_upper[j] = 0;
  }
  const SparseMatrix a = std::exchange(model.matrix, {});
  SparseMatrix& merged = model.matrix;
  merged.rows = a.rows;
  std::vector<Offset> place(a.rows, -1);  // of each row's last entry
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1] && goes[j] == 0; ++p) {
      Index i = a.index[p];
      double value = a.value[p];
      if (key_[i] >= 0) {
        if (const Index k = link_of(key_[i]); k >= 0) {
          pivot_entries_.push(k, value);
          model.cost[j] = reduction::cancel(model.cost[j], -fates_[k].shift * value);
          value *= fates_[k].factor;
        }
        i = target_[i];
        if (place[i] >= merged.start.back()) {
          merged.value[place[i]] = reduction::cancel(merged.value[place[i]], value);
          continue;
        }
        place[i] = std::ssize(merged.index);
      }
      merged.push(i, value);
    }
    merged.end_column();
    pivot_entries_.end_column();
  }
  block_.give_costs_to_owners(model);
}

// `kept` has the row that stands for each of the roots.
void BorderChains::merge_sides(Model& model, std::span<const Index> kept, const Numbering& roots,
                               const Ranges& homes) {
  std::vector<Interval> sides(model.rows(), {0, 0});
  const auto add = [](Interval& sum, Interval more) {
    // An infinite side stays so.
    const auto plus = [](double a, double b) {
      return std::isinf(b) ? b : reduction::cancel(a, b);
    };
    sum = {plus(sum.lower, more.lower), plus(sum.upper, more.upper)};
  };
  double offset = 0;
  for (Index i = 0; i < std::ssize(key_); ++i) {
    if (key_[i] < 0) continue;
    const Interval own{std::exchange(model.row_lower[i], -kInfinity),
                       std::exchange(model.row_upper[i], kInfinity)};
    if (!block_.owns_row(i)) continue;
    const Fate fate = fate_of(key_[i]);
    add(sides[target_[i]], own.times(fate.factor));
    if (fate.shift != 0) offset += fate.shift * own.lower;
  }
  model.offset += sum(offset);

  const std::vector<Holders> holders = find_holders(team_, roots.indices(), homes);
  rows_ = Sharing(team_, kept, roots.indices(), homes);
  join_rows(std::span(sides), add);
  borrowed_row_.assign(model.rows(), 0);
  for (std::size_t k = 0; k < kept.size(); ++k) {
    borrowed_row_[kept[k]] = holders[k].first != team_.rank() ? 1 : 0;
    model.row_lower[kept[k]] = sides[kept[k]].lower;
    model.row_upper[kept[k]] = sides[kept[k]].upper;
  }
}

void BorderChains::restore(PrimalDual& point) const {
  if (links_.empty()) return;
  const std::vector<double> y = point.y;
  for (Index i = 0; i < std::ssize(key_); ++i) {
    if (key_[i] < 0) continue;
    const Fate fate = fate_of(key_[i]);
    point.y[i] = fate.factor * y[target_[i]] + fate.shift;
  }
  // Each link's activity turns into its value, from the start of a chain to its root.
  std::vector<double> amount(links_.size(), 0.0);
  for (Index j = 0; j < pivot_entries_.columns(); ++j)
    add_column_to(pivot_entries_, j, point.x[j], amount.data());
  reduce(amount, Combine::kSum);
  for (auto k = order_.rbegin(); k != order_.rend(); ++k) {
    const Link& link = links_[*k];
    amount[*k] = (link.side - amount[*k]) / link.pivot;
    if (const Index next = link_of(link.other_row); next >= 0)
      amount[next] += link.other * amount[*k];
  }
  for (Index own = 0; own < std::ssize(columns_of_links_); ++own) {
    if (columns_of_links_[own] >= 0) point.x[columns_of_links_[own]] = amount[first_link_ + own];
  }
}

void BorderChains::forward(PrimalDual& point) const {
  for (Index i = 0; i < std::ssize(key_); ++i) {
    if (key_[i] < 0) continue;
    const Fate fate = fate_of(key_[i]);
    point.y[i] = (point.y[i] - fate.shift) / fate.factor;
  }
}

}  // namespace ritzlp
