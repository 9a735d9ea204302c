// The way from a model to the standard form that is solved, and back: one list of transforms.
// Every call but the accessors is collective.
//
// A model that is spread is partitioned first, and each rank takes its own block the rest of the
// way. A model that rank 0 holds whole goes the same way as one block, and is partitioned last.
#pragma once

#include <optional>

#include "reduce/transform.hpp"

namespace ritzlp {

class Reduction {
 public:
  // `model` is this rank's local model of `spread`, or another with the same rows. Refers to both.
  Reduction(const SpreadModel& spread, const Model& model, const Liberties& liberties);

  // False if presolve has overflowed, or has met a limit.
  bool has_form() const { return stage_.ownership.has_value(); }
  std::optional<Status> limit() const { return stage_.limit; }
  const std::optional<std::pair<PrimalDual, Ray>>& plain_ray() const { return stage_.plain_ray; }

  // This rank's block of the form. A point of the form has the entries that this rank owns.
  StandardForm& form() { return stage_.form; }
  const Ownership& ownership() const { return stage_.ownership.value(); }
  // The result is within the form's bounds, but need not satisfy its equations.
  PrimalDual forward(PrimalDual point) const;
  // Uses the form up. Only the calls below may follow.
  DistributedLp distribute();
  std::vector<double> forward_duals(PrimalDual point) const;
  PrimalDual restore(PrimalDual point) const { return stage_.restore(std::move(point)); }

 private:
  Stage stage_;
};

}  // namespace ritzlp
