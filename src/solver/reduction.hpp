// The way from a model to the standard form that is solved, and back. Every call is collective.
//
// A model that is spread is first partitioned into blocks, and each rank takes its own block the
// rest of the way. A model that rank 0 holds whole is one block, which is dissected last.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "model/dual_form.hpp"
#include "parallel/form_block.hpp"
#include "parallel/model_block.hpp"
#include "presolve/presolve.hpp"
#include "solver/border_chains.hpp"

namespace ritzlp {

enum class Ray { kOfRows, kOfColumns };

class Reduction {
 public:
  // `model` is this rank's piece of `spread`, or of a model with the same rows. Refers to both.
  Reduction(const SpreadModel& spread, const Model& model) : spread_(spread), model_(model) {}

  // This rank's block of the form. Empty if presolve overflows, or meets a limit.
  std::optional<StandardForm> reduce(bool use_presolve);
  // The limit that was met, if one was.
  std::optional<Status> limit() const { return limit_; }

  // These concern the last form that was made. A point of it has the entries that this rank owns.
  const FormBlock& block() const { return form_block_.value(); }
  DistributedLp distribute(StandardForm form) const;
  PrimalDual restore(PrimalDual point) const;
  // A point of the model, as one of the model that the form was made from.
  PrimalDual forward(PrimalDual point) const;
  // A point of the model, far out on a ray that presolve has laid bare in one row or one column.
  const std::optional<std::pair<PrimalDual, Ray>>& plain_ray() const { return plain_ray_; }
  const FormMap& map() const { return map_; }

 private:
  const Peers& peers() const {
    if (chains_) return *chains_;
    return block_ ? *block_ : Peers::none();
  }
  Assignment assign(bool use_presolve) const;
  Model make_block(const Assignment& assignment);
  Presolved run_presolve(Model block_model);
  void even_out(Assignment sequence, Presolved& presolved);
  void find_plain_ray(const Model& reduced);
  PrimalDual restore_presolved(PrimalDual point) const;
  void say_size(const Model& reduced) const;
  StandardForm make_form(const Model& model, bool may_dualize);

  const SpreadModel& spread_;
  const Model& model_;
  std::optional<ModelBlock> block_;
  std::unique_ptr<Postsolve> postsolve_;
  std::optional<BorderChains> chains_;
  std::optional<DualMap> dual_;
  Model dual_model_;
  FormMap map_;
  std::optional<FormBlock> form_block_;
  std::optional<std::pair<PrimalDual, Ray>> plain_ray_;
  std::optional<Status> limit_;
};

}  // namespace ritzlp
