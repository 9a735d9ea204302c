// Rank 0's way from a model to the standard form that is solved, and back.
#pragma once

#include <memory>
#include <optional>

#include "model/dual_form.hpp"
#include "model/standard_form.hpp"
#include "parallel/team.hpp"
#include "presolve/presolve.hpp"

namespace ritzlp {

class Reduction {
 public:
  // Not collective. Empty if presolve finds that the model has no optimum, or meets a limit.
  std::optional<StandardForm> reduce(Team& team, const Model& model, bool use_presolve);
  // The limit that cut presolve short, if one did.
  std::optional<Status> limit() const { return limit_; }

  PrimalDual restore(std::span<const double> x, std::span<const double> y) const;
  // The two stages of the way. Without presolve the first is null.
  const Postsolve* postsolve() const { return postsolve_.get(); }
  const FormMap& map() const { return map_; }
  // A point of the presolved model, as one of the model that the form was made from.
  PrimalDual dualized(PrimalDual point) const;

 private:
  StandardForm make_form(Team& team, const Model& model, bool may_dualize);

  FormMap map_;
  std::optional<DualMap> dual_;
  Model dual_model_;
  std::unique_ptr<Postsolve> postsolve_;
  std::optional<Status> limit_;
};

}  // namespace ritzlp
