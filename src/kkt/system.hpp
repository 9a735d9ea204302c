// The Newton system of one iteration, with all that the KKT methods share: the normal matrix
// M = A Theta A' + delta I, CG on it, and the iteration's statistics. Every call is collective.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "ipm/regularization.hpp"
#include "krylov/conjugate_gradient.hpp"
#include "krylov/normal_operator.hpp"
#include "sparse/normal_matrix.hpp"
#include "switching/rule.hpp"
#include "tree/distributed_lp.hpp"

namespace ritzlp {

// The gap after an iteration: over that of the starting point, and over the tolerance.
struct GapLeft {
  double ratio = 1, excess = kInfinity;
};

// The bytes that a factor may take on each rank, if the fullest has this many nonzeros.
double factor_budget(const Options& options, double nonzeros);

class KktSystem {
 public:
  // `form` must outlive this object.
  KktSystem(const DistributedLp& form, Options settings);

  // Starts an iteration. `weights` stays valid until the next call.
  void update(std::span<const double> weights, double mu);

  // This rank's term of M, or of the bordered matrix: its pattern, and with the present values.
  SymmetricMatrix& term();
  SymmetricMatrix& assemble();
  // Gives CG's operator the faster of that matrix and the columns of A. An assembled operator loses
  // small weights to the rounding of large ones, so it is given up for good once that shows.
  void set_operator(const SymmetricMatrix& assembled);
  // False if it was given up already.
  bool stop_assembling();

  // The largest magnitude in the owned part of a row vector, on any rank.
  double largest(std::span<const double> by_row) const;

  const DistributedLp& lp;
  Team& team;
  const Options options;
  const double factor_bytes;  // that a factor may take on each rank
  NormalOperator normal;
  ConjugateGradient cg;
  Regularization regularization;

  std::span<const double> theta;
  double delta = 0;
  GapLeft gap;  // after the last iteration
  // An earlier method has failed, so accuracy is worth more than speed.
  bool wants_care = false;
  Statistics statistics;
  double other_work = 0;  // of this iteration, but no part of what its present plan costs

 private:
  std::optional<NormalMatrix> matrix_;
  bool may_assemble_ = true;
};

// Adds this share of itself to the diagonal, where that is positive. Returns what it has added.
std::vector<double> raise_diagonal(SymmetricMatrix& term, double share);

}  // namespace ritzlp
