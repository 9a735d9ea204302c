// The complete factorization K = L S L' of a quasi-definite matrix, where S holds the signs that
// K's pivots are known to have. It is right-looking: each panel is factorized by the dense kernels
// and at once subtracted from the panels that it touches, so L is all the memory that it needs.
//
// Panels that are not eliminated end up holding the Schur complement, which another factor can add
// to its own. Vectors go by place in the supernodes' order.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "precond/complete/panel_update.hpp"
#include "precond/complete/supernodes.hpp"
#include "sparse/normal_matrix.hpp"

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
  // no more, because the places of the updates are replayed.
  void assign(const SymmetricMatrix& matrix);
  // Adds the values of another factor's panels, whose pattern lies within this one's.
  void add(const Panels& other, const double* values);
  // Eliminates the panels in [from, to). `magnitude` starts as K's positive diagonal, and gathers
  // what factorize_supernode() asks for. False if `stop`, which is asked now and then, was true.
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
  // Where the places of updates are kept, once they have been looked up, for later factorizations
  // to replay in the same sequence.
  template <class T>
  struct Tape {
    std::vector<T> items;
    std::size_t read = 0;
    bool has_more() const { return read < items.size(); }
    const T* take(std::size_t count) { return items.data() + std::exchange(read, read + count); }
  };
  struct KnownTarget {
    Offset values;
    Index end, height;
  };

  PanelRows rows_below(Index s) const;
  UpdateTarget locate(std::span<const Index> rows, Index begin);
  UpdateTarget find_target(std::span<const Index> rows, Index begin);
  void eliminate_run(Index from, Index to, double* magnitude, const PivotFloor& floor);
  void subtract_by_blas(Index s);

  const Panels& panels_;
  std::span<const Index> order_;
  std::vector<Sign> sign_;
  std::vector<Index> panel_of_;
  std::vector<Index> run_begin_, run_end_;  // by panel: of those around it that have its shape
  std::vector<Offset> value_start_;
  std::vector<Offset> entry_at_;      // where each entry of the pattern goes
  std::vector<double> value_;         // L's diagonal is stored inverted
  Tape<std::uint32_t> small_places_;  // of every entry of a small panel's update, in value_
  Tape<KnownTarget> known_targets_;   // of the other updates, until most_places_ are kept
  Tape<Index> known_places_;
  std::size_t most_places_;
  std::vector<Index> places_;
  mutable std::vector<double> work_;
};

}  // namespace ritzlp
