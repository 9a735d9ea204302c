#include "presolve/symmetry.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>
#include <tuple>

#include "model/matrix.hpp"
#include "model/random.hpp"
#include "presolve/parameters.hpp"

namespace ritzlp {
namespace {

std::uint64_t mixed(std::uint64_t seed, double value) {
  // Adding zero gives both zeros the same bits.
  return random_bits(std::bit_cast<std::uint64_t>(value + 0.0), seed);
}

// The colours of the rows, or of the columns. A line's signature hashes its data and sums a hash of
// each entry with the colour at its other end, so one neighbour's new colour is a cheap update.
// Unlike lines pass for like only if 64 bits collide, and the final check would show that.
class Colouring {
 public:
  // Column k of `lines` holds the entries of line k.
  Colouring(const SparseMatrix& lines, std::span<const double> lower, std::span<const double> upper,
            std::span<const double> cost)
      : lines_(lines),
        colour_(lower.size(), 0),
        size_{lines.columns()},
        signature_(lower.size()),
        is_touched_(lower.size(), true),
        touched_(lower.size()) {
    std::iota(touched_.begin(), touched_.end(), 0);
    for (Index k = 0; k < lines.columns(); ++k) {
      signature_[k] = mixed(mixed(mixed(0, lower[k]), upper[k]), cost.empty() ? 0 : cost[k]);
      for (Offset p = lines.start[k]; p < lines.start[k + 1]; ++p) {
        signature_[k] += mixed(0, lines.value[p]);
      }
    }
  }

  bool is_stable() const { return touched_.empty(); }
  double colours() const { return static_cast<double>(size_.size()); }

  // Splits each class by the signatures that have changed. Returns the lines and entries visited.
  Offset refine(Colouring& other) {
    std::vector<Touched> order;
    order.reserve(touched_.size());
    for (const Index k : touched_) {
      order.push_back({colour_[k], k, signature_[k]});
      is_touched_[k] = false;
    }
    touched_.clear();
    std::ranges::sort(order, {}, [](const Touched& t) { return std::tie(t.colour, t.signature); });
    auto visited = static_cast<Offset>(order.size());
    for (Run rest = order; !rest.empty();) {
      visited += split(take_run(rest, &Touched::colour), other);
    }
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
  struct Touched {
    Index colour, line;
    std::uint64_t signature;
  };
  using Run = std::span<const Touched>;

  // Removes and returns the first lines of `rest` that agree in `key`.
  template <typename Key>
  static Run take_run(Run& rest, Key Touched::*key) {
    std::size_t length = 1;
    while (length < rest.size() && rest[length].*key == rest[0].*key) ++length;
    const Run run = rest.first(length);
    rest = rest.subspan(length);
    return run;
  }

  // The untouched members keep the colour. Without any, the largest group does, which saves most.
  Offset split(Run members, Colouring& other) {
    Run keeper;
    if (std::ssize(members) == size_[members[0].colour]) {
      for (Run rest = members; !rest.empty();) {
        const Run group = take_run(rest, &Touched::signature);
        if (group.size() > keeper.size()) keeper = group;
      }
    }
    Offset visited = 0;
    for (Run rest = members; !rest.empty();) {
      const Run group = take_run(rest, &Touched::signature);
      if (group.data() != keeper.data()) visited += recolour(group, other);
    }
    return visited;
  }

  Offset recolour(Run group, Colouring& other) {
    const Index old = group[0].colour;
    const auto fresh = static_cast<Index>(size_.size());
    size_.push_back(static_cast<Index>(group.size()));
    size_[old] -= size_.back();
    Offset visited = 0;
    for (const Touched& member : group) {
      const Index k = member.line;
      colour_[k] = fresh;
      visited += lines_.length(k);
      for (Offset p = lines_.start[k]; p < lines_.start[k + 1]; ++p) {
        const double entry = lines_.value[p];
        other.touch(lines_.index[p], mixed(fresh, entry) - mixed(old, entry));
      }
    }
    return visited;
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
  const SparseMatrix by_rows = transpose(model.matrix);
  Colouring rows(by_rows, model.row_lower, model.row_upper, {});
  Colouring columns(model.matrix, model.column_lower, model.column_upper, model.cost);
  const Offset lines = Offset{model.rows()} + model.columns();
  Offset budget = tuning::kMostSymmetryPasses * (lines + model.matrix.nonzeros());
  for (bool of_rows = true; !rows.is_stable() || !columns.is_stable(); of_rows = !of_rows) {
    budget -= of_rows ? rows.refine(columns) : columns.refine(rows);
    const double share = (rows.colours() + columns.colours()) / static_cast<double>(lines);
    if (budget < 0 || share > tuning::kMostFoldedShare) return std::nullopt;
  }
  return Symmetry{rows.classes(), columns.classes()};
}

}  // namespace ritzlp
