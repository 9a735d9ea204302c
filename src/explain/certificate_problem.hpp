// The linear program whose points are a model's proofs of infeasibility:
//
//   maximize  sum of multiplier * limit   subject to   A' y + z = 0,   sum of |multiplier| = fixed,
//
// with one column for each side (y) and each bound (z). The limits that have a multiplier at one of
// its vertices are linearly dependent, and independent without any one of them. So they are an
// irreducible infeasible subset (Gleeson and Ryan), with no further solve.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "check/check.hpp"

namespace ritzlp {

struct Subset {
  std::vector<Sides> columns, rows;
};

// Nothing here is collective, and the checker is that of a whole model.
class CertificateProblem {
 public:
  // Only the sides that the Farkas ray y uses are offered, or all if it is empty.
  CertificateProblem(const Checker& checker, std::span<const double> y);

  const Model& model() const { return model_; }
  // The limits of a point of that model, if the checker finds them infeasible by themselves.
  std::optional<Subset> subset_at(std::span<const double> point) const;

 private:
  struct Member {
    Index index;
    bool is_row;
    double sign;  // 1 for a lower limit, and -1 for an upper one
  };

  const Checker& checker_;
  Model model_;
  std::vector<Member> members_;
};

// Those of one row or column that cross, if there are any.
std::optional<Subset> crossed_subset(const Model& model);
// All that a Farkas ray uses.
Subset subset_of_ray(const Checker& checker, std::span<const double> y);

}  // namespace ritzlp
