// The splitting preconditioner P = B Theta_B B', for A = [B N]. It turns A Theta A' into
//
//   I + W W',  W = Theta_B^(-1/2) B^-1 N Theta_N^(1/2).
//
// The basis is kept from one Theta to the next, and mended by exchanges wherever W is large. It
// starts from artificial unit columns of a tiny weight; those of dependent rows stay for good.
#pragma once

#include <span>
#include <vector>

#include "precond/shell.hpp"
#include "precond/splitting/basis_factor.hpp"
#include "precond/splitting/exchange.hpp"

namespace ritzlp {

class Splitting final : public Shell {
 public:
  // Collective. `a` is this rank's columns. Both must outlive this object.
  Splitting(const RowTree& tree, const SparseMatrix& a);

  // Collective. Exchanges columns until few of W have a squared norm above `large`. The artificial
  // columns weigh `artificial_weight`, which is positive. Returns false, with a valid but poor
  // basis, if that takes more work than `budget`.
  bool update(std::span<const double> theta, double artificial_weight, double large,
              double budget = kInfinity);

  // Collective. The paper's choice instead: the first independent columns by falling 1-norm in
  // A Theta.
  void choose_by_norm(std::span<const double> theta, double artificial_weight);

  void apply(double* x) const override;
  Offset nonzeros() const override { return factor_.nonzeros(); }

  // Collective. Adds to the basic entries of dx what makes up the residual of A dx, but for the
  // share of the artificial columns. The residual is a row vector, and is used up.
  void correct(std::span<double> residual, std::span<double> dx) const;

  // This rank's basic columns, and its owned rows whose artificial column is basic.
  std::span<const Index> basic() const { return basic_; }
  std::span<const char> artificial() const { return artificial_; }
  // Collective. Starts from these instead; what does not make a basis is repaired.
  void restore(std::vector<Index> basic, std::vector<char> artificial);

  // Estimated squared column norms of W, as of the last update; about one for basic columns.
  std::span<const float> leverage() const { return leverage_; }
  // On all ranks together, so far.
  Offset exchanges() const { return exchanges_; }
  // Columns that this rank has had to take out of a singular basis.
  Offset repairs() const { return repairs_; }

 private:
  bool mend(std::span<const double> theta, double artificial_weight, double large, double limit);
  void hold_long_rows();
  void refactorize();
  void screen(std::span<const double> theta, double artificial_weight);
  void weigh(std::span<const double> theta, double artificial_weight);
  Batch make_batch(std::span<const Index> candidates, std::span<const double> priority) const;
  double exchange(std::span<const Index> candidates, std::span<const double> priority,
                  std::span<const double> position_weight, ExchangeRule rule,
                  std::vector<char>& visited);
  void adopt(std::span<const Index> candidates, const Exchanges& done);
  // A batch of them, the heaviest first.
  std::vector<Index> heaviest(std::vector<Index> candidates,
                              std::span<const double> priority) const;

  const RowTree& tree_;
  RowTree busy_tree_;
  const SparseMatrix& a_;
  BasisFactor factor_;
  std::vector<Index> basic_;
  std::vector<char> artificial_;
  std::vector<double> inverse_weight_;  // by owned position
  std::vector<float> leverage_;
  std::uint64_t screenings_ = 0;
  Offset exchanges_ = 0, repairs_ = 0;
  double batch_;           // candidates a rank and round
  double round_work_ = 0;  // of a factorization and a screening
  double strictness_ = 1;  // a factor on the norm that makes a candidate
  // By row: it keeps its artificial column for now.
  std::vector<char> held_;
  bool holding_ = false;  // any rank has such a row
  bool factorized_ = false;
  bool dense_ = false;  // was the last tableau
};

}  // namespace ritzlp
