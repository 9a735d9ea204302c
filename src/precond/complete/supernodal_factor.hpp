// The complete factorization K = L S L' of a quasi-definite matrix, where S holds the signs that
// K's pivots are known to have. It is right-looking: each panel is factorized by the dense kernels
// and at once subtracted from the panels that it touches, so L is all the memory that it needs.
//
// Panels that are not eliminated end up holding the Schur complement, which another factor can add
// to its own. Vectors go by place in the supernodes' order.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "precond/complete/supernodes.hpp"
#include "sparse/normal_matrix.hpp"
#include "triangular/dense_cholesky.hpp"

namespace ritzlp {

class SupernodalFactor {
 public:
  // `pattern` is K's strict lower triangle and `sign` its signs, or empty if all are positive. Both
  // go by vertex. `supernodes` must outlive this object.
  SupernodalFactor(const Supernodes& supernodes, const SparseMatrix& pattern,
                   std::span<const Sign> sign);

  // The most that an object takes for these.
  static double bytes(const Supernodes& supernodes, const SparseMatrix& pattern);

  // Starts a factorization. Each must make the same calls in the same order, or end early and make
  // no more, because the places of short updates are replayed.
  void assign(const SymmetricMatrix& matrix);
  // Adds the values of another factor's panels, whose pattern lies within this one's.
  void add(const Panels& other, const double* values);
  // Eliminates the panels in [from, to). `magnitude` starts as that of K's diagonal, and gathers
  // the terms that enlarge each pivot. False if `stop`, which is asked now and then, was true.
  bool eliminate(Index from, Index to, double* magnitude, const PivotFloor& floor,
                 const std::function<bool()>& stop);
  // The values of the panels from `from` on.
  std::span<const double> values_from(Index from) const;

  // For a caller that eliminates some panels itself. It adds their update as panels of `width`
  // columns that have these rows, and then lets each enlarge the later magnitudes.
  const Panels& panels() const { return panels_; }
  double* panel(Index s) { return value_.data() + value_start_[s]; }
  const Sign* signs(Index s) const { return sign_.data() + panels_.first[s]; }
  void add(std::span<const Index> rows, Index width, const double* values);
  void add_magnitudes(Index s, double* magnitude) const;

  // x = L^-1 x, and x = L^-T S x, as far as the panels in [from, to) go.
  void forward(Index from, Index to, double* x) const;
  void backward(Index from, Index to, double* x) const;

 private:
  // The columns [begin, end) of an update fall into one panel. Row r of the update, from `begin`
  // on, is row place[r - begin] there.
  struct Target {
    Index begin, end;
    const Index* place;
    double* values;
    Offset height;
    double* column(Index c) const { return values + place[c - begin] * height; }
  };

  Target find_target(std::span<const Index> rows, Index begin);
  void locate(std::span<const Index> rows, Index panel, Index* place) const;
  void subtract_narrow(Index s);
  void subtract_wide(Index s);

  const Panels& panels_;
  std::span<const Index> order_;
  bool definite_;
  std::vector<Sign> sign_;
  std::vector<Index> panel_of_;
  std::vector<Offset> value_start_;
  std::vector<Offset> entry_at_;  // where each entry of the pattern goes
  std::vector<double> value_;     // L's diagonal is stored inverted
  // The places of short updates, which are looked up once and then replayed in the same sequence.
  std::vector<Index> known_places_;
  std::size_t replayed_ = 0;
  std::vector<Index> places_;
  mutable std::vector<double> work_;
};

}  // namespace ritzlp
