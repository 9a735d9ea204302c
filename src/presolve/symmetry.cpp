#include "presolve/symmetry.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

#include "model/matrix.hpp"
#include "model/random.hpp"
#include "presolve/parameters.hpp"
#include "runtime/spare_core.hpp"

namespace ritzlp {
namespace {

std::uint64_t mixed(std::uint64_t seed, double value) {
  // Adding zero gives both zeros the same bits.
  return random_bits(std::bit_cast<std::uint64_t>(value + 0.0), seed);
}

// Hashes of the rows and columns, each of which takes in one more layer of neighbours a round.
// While most lines change, such plain passes cost far less than keeping classes.
struct Hashes {
  explicit Hashes(const Model& model) : rows(model.rows()), columns(model.columns()) {
    std::future<void> of_rows = run_aside([&] {
      for (Index i = 0; i < model.rows(); ++i) {
        rows[i] = mixed(mixed(0, model.row_lower[i]), model.row_upper[i]);
      }
    });
    for (Index j = 0; j < model.columns(); ++j) {
      columns[j] =
          mixed(mixed(mixed(1, model.column_lower[j]), model.column_upper[j]), model.cost[j]);
    }
    of_rows.get();
  }

  // Each half of the columns sums its own changes of the rows. `changes` is zero between calls.
  void refine(const SparseMatrix& a, std::array<std::vector<std::uint64_t>, 2>& changes) {
    in_halves(a.columns(), [&](Index begin, Index end) {
      std::vector<std::uint64_t>& change = changes[begin == 0 ? 0 : 1];
      change.resize(a.rows);
      for (Index j = begin; j < end; ++j) {
        std::uint64_t hash = columns[j];
        for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
          hash += mixed(rows[a.index[p]], a.value[p]);
        }
        columns[j] = hash;
        for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
          change[a.index[p]] += mixed(hash, a.value[p]);
        }
      }
    });
    for (std::vector<std::uint64_t>& change : changes) {
      for (std::size_t i = 0; i < change.size(); ++i) rows[i] += std::exchange(change[i], 0);
    }
  }

  // Within a few percent of the number of unlike hashes, and never above it.
  double least_classes() const {
    constexpr std::size_t kBitsALine = 8, kWord = 64;
    const std::size_t bits = std::bit_ceil(kBitsALine * (rows.size() + columns.size()) + kWord);
    std::vector<std::uint64_t> is_seen(bits / kWord, 0);
    for (const auto* hashes : {&rows, &columns}) {
      for (const std::uint64_t hash : *hashes) {
        is_seen[(hash & (bits - 1)) / kWord] |= std::uint64_t{1} << hash % kWord;
      }
    }
    Offset seen = 0;
    for (const std::uint64_t word : is_seen) seen += std::popcount(word);
    return static_cast<double>(seen);
  }

  std::vector<std::uint64_t> rows, columns;
};

// The colours of the rows, or of the columns. A line's signature sums a hash of each entry with the
// colour at its other end, so one neighbour's new colour is a cheap update. Unlike lines pass for
// like only if 64 bits collide, and the final check would show that.
class Colouring {
 public:
  // Column k of `lines` holds the entries of line k. Lines of equal hashes start with one colour.
  Colouring(const SparseMatrix& lines, std::vector<std::uint64_t> hashes)
      : lines_(lines),
        colour_(hashes.size(), 0),
        signature_(std::move(hashes)),
        is_touched_(colour_.size(), true),
        touched_(colour_.size()) {
    std::iota(touched_.begin(), touched_.end(), 0);
    std::vector<Group> groups;
    colour_ = group_touched(groups);
    for (const Group& group : groups) size_.push_back(group.size);
  }

  // Comes before the first refine() of either.
  void sign(const Colouring& other) {
    for (Index k = 0; k < lines_.columns(); ++k) {
      signature_[k] = 0;
      for (Offset p = lines_.start[k]; p < lines_.start[k + 1]; ++p) {
        signature_[k] += mixed(other.colour_[lines_.index[p]], lines_.value[p]);
      }
      is_touched_[k] = size_[colour_[k]] > 1 && lines_.length(k) > 0;
    }
    std::erase_if(touched_, [&](Index k) { return !is_touched_[k]; });
  }

  bool is_stable() const { return touched_.empty(); }
  double colours() const { return static_cast<double>(size_.size()); }

  // Splits each class by the signatures that have changed. Returns the lines and entries visited.
  Offset refine(Colouring& other) {
    sort_touched();
    std::vector<Group> groups;
    const std::vector<Index> group_of = group_touched(groups);
    give_colours(groups);
    auto visited = std::ssize(touched_);
    for (std::size_t t = 0; t < touched_.size(); ++t) {
      is_touched_[touched_[t]] = false;
      visited += recolour(touched_[t], groups[group_of[t]].colour, other);
    }
    touched_.clear();
    return visited;
  }

  Classes classes() const {
    Classes result;
    std::vector<Index> number(size_.size(), -1);
    for (const Index colour : colour_) {
      if (number[colour] < 0) {
        number[colour] = result.count();
        result.size.push_back(size_[colour]);
      }
      result.of.push_back(number[colour]);
    }
    return result;
  }

 private:
  // The touched lines of one colour and signature.
  struct Group {
    std::uint64_t signature;
    Index colour, size;
  };

  // Many lines are visited far faster in their own order, which a pass over the marks gives.
  void sort_touched() {
    constexpr std::size_t kMarksAVisit = 32;
    if (kMarksAVisit * touched_.size() < is_touched_.size()) return;
    touched_.push_back(0);
    std::size_t count = 0;
    for (Index k = 0; k < std::ssize(is_touched_); ++k) {
      touched_[count] = k;
      count += is_touched_[k] ? 1 : 0;
    }
    touched_.pop_back();
  }

  // Returns the group of each touched line.
  std::vector<Index> group_touched(std::vector<Group>& groups) const {
    std::vector<Index> table(std::bit_ceil(2 * touched_.size()), -1), group_of;
    group_of.reserve(touched_.size());
    for (const Index k : touched_) {
      const auto is_other = [&](Index g) {
        return g >= 0 && (groups[g].signature != signature_[k] || groups[g].colour != colour_[k]);
      };
      std::size_t slot = random_bits(signature_[k], colour_[k]) & (table.size() - 1);
      while (is_other(table[slot])) slot = (slot + 1) & (table.size() - 1);
      if (table[slot] < 0) {
        table[slot] = static_cast<Index>(groups.size());
        groups.push_back({signature_[k], colour_[k], 0});
      }
      ++groups[table[slot]].size;
      group_of.push_back(table[slot]);
    }
    return group_of;
  }

  // The untouched members keep a colour. Without any, its largest group does, which saves most.
  void give_colours(std::vector<Group>& groups) {
    largest_.resize(size_.size());
    for (const Group& group : groups) largest_[group.colour] = &group;
    for (const Group& group : groups) {
      size_[group.colour] -= group.size;
      if (group.size > largest_[group.colour]->size) largest_[group.colour] = &group;
    }
    for (Group& group : groups) {
      if (size_[group.colour] > 0 || largest_[group.colour] != &group) {
        group.colour = static_cast<Index>(size_.size());
        size_.push_back(0);
      }
      size_[group.colour] = group.size;
    }
  }

  Offset recolour(Index k, Index fresh, Colouring& other) {
    const Index old = std::exchange(colour_[k], fresh);
    if (old == fresh) return 0;
    for (Offset p = lines_.start[k]; p < lines_.start[k + 1]; ++p) {
      const double entry = lines_.value[p];
      other.touch(lines_.index[p], mixed(fresh, entry) - mixed(old, entry));
    }
    return lines_.length(k);
  }

  void touch(Index k, std::uint64_t change) {
    signature_[k] += change;
    if (is_touched_[k] || size_[colour_[k]] == 1) return;
    is_touched_[k] = true;
    touched_.push_back(k);
  }

  const SparseMatrix& lines_;
  std::vector<Index> colour_, size_;
  std::vector<std::uint64_t> signature_;
  std::vector<bool> is_touched_;
  std::vector<Index> touched_;
  std::vector<const Group*> largest_;  // by colour, while colours are given
};

std::vector<Index> first_members(const Classes& classes) {
  std::vector<Index> first;
  for (Index k = 0; k < std::ssize(classes.of); ++k) {
    if (classes.of[k] == std::ssize(first)) first.push_back(k);
  }
  return first;
}

}  // namespace

Model Symmetry::fold(const Model& model) const {
  Model folded;
  folded.sense = model.sense;
  folded.offset = model.offset;
  folded.matrix.rows = rows.count();
  for (const Index i : first_members(rows)) {
    folded.row_lower.push_back(model.row_lower[i]);
    folded.row_upper.push_back(model.row_upper[i]);
  }
  const SparseMatrix& a = model.matrix;
  std::vector<Entry> entries;
  for (const Index j : first_members(columns)) {
    const double members = columns.size[columns.of[j]];
    folded.cost.push_back(members * model.cost[j]);
    folded.column_lower.push_back(model.column_lower[j]);
    folded.column_upper.push_back(model.column_upper[j]);
    entries.clear();
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      entries.push_back({rows.of[a.index[p]], a.value[p]});
    }
    std::ranges::sort(entries, {}, [](const Entry& e) { return std::tie(e.row, e.value); });
    // The block of two classes has one sum, whether it is taken by rows or by columns.
    for (auto next = entries.begin(); next != entries.end();) {
      const Index row = next->row;
      double sum = 0, terms = 0;
      for (; next != entries.end() && next->row == row; ++next) {
        sum += next->value;
        terms += std::abs(next->value);
      }
      if (std::abs(sum) > tuning::kPresolveRounding * terms) {
        folded.matrix.push(row, members == rows.size[row] ? sum : sum * members / rows.size[row]);
      }
    }
    folded.matrix.end_column();
  }
  return folded;
}

PrimalDual Symmetry::fold(const PrimalDual& point) const {
  PrimalDual folded{std::vector(columns.size.size(), 0.0), std::vector(rows.size.size(), 0.0)};
  for (std::size_t j = 0; j < columns.of.size(); ++j) {
    folded.x[columns.of[j]] += point.x[j] / columns.size[columns.of[j]];
  }
  for (std::size_t i = 0; i < rows.of.size(); ++i) folded.y[rows.of[i]] += point.y[i];
  return folded;
}

PrimalDual Symmetry::unfold(const PrimalDual& point) const {
  PrimalDual whole;
  whole.x.reserve(columns.of.size());
  whole.y.reserve(rows.of.size());
  for (const Index c : columns.of) whole.x.push_back(point.x[c]);
  for (const Index r : rows.of) whole.y.push_back(point.y[r] / rows.size[r]);
  return whole;
}

std::optional<Symmetry> find_symmetry(const Model& model) {
  if (model.rows() == 0 || model.columns() == 0) return std::nullopt;
  const auto lines = static_cast<double>(Offset{model.rows()} + model.columns());
  const double pass = lines + static_cast<double>(model.matrix.nonzeros());
  double budget = tuning::kMostSymmetryPasses * pass;
  Hashes hashes(model);
  std::array<std::vector<std::uint64_t>, 2> changes;
  for (double share = 0, last = -1; share - last >= tuning::kLeastPlainRefinement && budget > 0;) {
    hashes.refine(model.matrix, changes);
    last = std::exchange(share, hashes.least_classes() / lines);
    if (share > tuning::kMostFoldedShare) return std::nullopt;
    budget -= pass;
  }
  changes = {};
  std::optional<Colouring> of_columns;
  std::future<void> aside =
      run_aside([&] { of_columns.emplace(model.matrix, std::move(hashes.columns)); });
  const SparseMatrix by_rows = transpose(model.matrix);
  Colouring rows(by_rows, std::move(hashes.rows));
  aside.get();
  Colouring& columns = of_columns.value();
  aside = run_aside([&] { columns.sign(rows); });
  rows.sign(columns);
  aside.get();
  const auto is_too_fine = [&] {
    return rows.colours() + columns.colours() > tuning::kMostFoldedShare * lines;
  };
  if (is_too_fine()) return std::nullopt;
  for (bool of_rows = true; !rows.is_stable() || !columns.is_stable(); of_rows = !of_rows) {
    budget -= static_cast<double>(of_rows ? rows.refine(columns) : columns.refine(rows));
    if (budget < 0 || is_too_fine()) return std::nullopt;
  }
  return Symmetry{rows.classes(), columns.classes()};
}

}  // namespace ritzlp
