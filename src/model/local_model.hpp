// One rank's part of a model, for code that knows nothing of MPI. A whole model is the simple
// case.
//
// Each entry of the matrix is in one part. A row with entries in several is shared: each of its
// holders knows its sides, one of them owns it, and the others borrow it. Columns may be shared
// likewise. A vector by row or by column has the same value on all holders, unless it is said to be
// a vector of contributions.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/sum.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

enum class Combine { kSum, kMin, kMax };

// The holders of the other parts; in this base class there are none. The virtual functions, and
// those that follow them, are collective.
class Peers {
 public:
  virtual ~Peers() = default;
  static const Peers& none();

  bool owns_row(Index i) const { return i >= std::ssize(borrowed_row_) || borrowed_row_[i] == 0; }
  bool owns_column(Index j) const {
    return j >= std::ssize(borrowed_column_) || borrowed_column_[j] == 0;
  }
  // The shared columns come first.
  Index shared_columns() const { return static_cast<Index>(borrowed_column_.size()); }

  // In place: over all ranks, and over the holders of each row or each shared column.
  virtual void reduce(std::span<double> /*values*/, Combine /*how*/) const {}
  virtual void combine_rows(std::span<double> /*values*/, Combine /*how*/) const {}
  virtual void combine_columns(std::span<double> /*values*/, Combine /*how*/) const {}
  // The same sums, in twice the precision.
  virtual Sum total(const Sum& own) const { return own; }
  virtual void add_rows(std::span<Sum> /*sums*/) const {}

  // Each rank gives one of its own rows or columns, or none. Returns the name of the first of these
  // in the whole model.
  virtual std::optional<std::string> first_row(const Model& own, std::optional<Index> i) const;
  virtual std::optional<std::string> first_column(const Model& own, std::optional<Index> j) const;

  double sum(double value) const { return reduced(value, Combine::kSum); }
  double min(double value) const { return reduced(value, Combine::kMin); }
  double max(double value) const { return reduced(value, Combine::kMax); }
  bool any(bool holds) const { return max(holds ? 1 : 0) > 0; }
  bool all(bool holds) const { return !any(!holds); }

 protected:
  std::vector<char> borrowed_row_, borrowed_column_;  // what lies beyond them is owned

 private:
  double reduced(double value, Combine how) const {
    reduce({&value, 1}, how);
    return value;
  }
};

// Refers to its arguments. A function that takes a LocalModel is collective. All parts have the
// model's sense and offset.
struct LocalModel {
  LocalModel(const Model& own, const Peers& others = Peers::none()) : model(own), peers(others) {}

  // The part of another model whose rows are shared in the same way.
  LocalModel with(const Model& other) const { return {other, peers}; }

  // Of the whole model. No column is shared.
  double all_rows() const;
  double all_columns() const { return peers.sum(model.columns()); }

  // A x, with the terms of all holders. No column is shared.
  std::vector<Sum> activities(std::span<const double> x) const;

  const Model& model;
  const Peers& peers;
};

// The first of the numbers below `count` for which the condition holds.
template <class Condition>
std::optional<Index> find_first(Index count, const Condition& holds) {
  for (Index k = 0; k < count; ++k) {
    if (holds(k)) return k;
  }
  return std::nullopt;
}

}  // namespace ritzlp
