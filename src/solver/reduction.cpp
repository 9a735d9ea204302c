#include "solver/reduction.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "model/check.hpp"
#include "model/plain_rays.hpp"
#include "solver/block_cost.hpp"
#include "solver/block_presolve.hpp"

namespace ritzlp {

std::optional<StandardForm> Reduction::reduce(bool use_presolve) {
  Team& team = spread_.team();
  postsolve_.reset();
  chains_.reset();
  plain_ray_.reset();
  Model block_model;
  Assignment assignment;
  if (!spread_.is_whole()) {
    assignment = assign(use_presolve);
    block_model = make_block(assignment);
  }
  const Profile::Scope scope(team.profile(), Phase::kPresolve);
  if (!use_presolve) return make_form(block_ ? block_model : model_, false);
  Presolved presolved = run_presolve(std::move(block_model));
  if (!limit_ && presolved.solvable && assignment.is_sequence) {
    even_out(std::move(assignment), presolved);
  }
  if (limit_ || !presolved.solvable) return std::nullopt;
  if (block_) chains_.emplace(*block_, presolved.model);
  say_size(presolved.model);
  postsolve_ = std::move(presolved.postsolve);
  find_plain_ray(presolved.model);
  StandardForm form = make_form(presolved.model, !block_);
  form.objective.offset *= sense_sign(model_);
  form.objective.scale *= sense_sign(model_);
  return form;
}

// Presolve often removes far more of a model's early periods than of its late ones. Where the
// forecast sees that, presolve need not run twice.
Assignment Reduction::assign(bool use_presolve) const {
  Team& team = spread_.team();
  const Profile::Scope scope(team.profile(), Phase::kPartition);
  Assignment assignment = assign_entries(spread_, model_.matrix);
  if (!use_presolve || !assignment.is_sequence) return assignment;
  const double cost = forecast_block_cost(spread_, model_, assignment.column_rank);
  if (!are_uneven(team, cost)) return assignment;
  return cut_again(spread_, model_.matrix, std::move(assignment), cost);
}

Model Reduction::make_block(const Assignment& assignment) {
  const Profile::Scope scope(spread_.team().profile(), Phase::kPartition);
  return block_.emplace(spread_, model_, assignment).take_model();
}

void Reduction::even_out(Assignment sequence, Presolved& presolved) {
  Team& team = spread_.team();
  const double cost = block_cost(presolved.model);
  if (!are_uneven(team, cost)) return;
  team.say("Presolve has left the blocks uneven, so they are cut again");
  presolved = {};
  {
    const Profile::Scope scope(team.profile(), Phase::kPartition);
    sequence = cut_again(spread_, model_.matrix, std::move(sequence), cost);
  }
  presolved = run_presolve(make_block(sequence));
}

Presolved Reduction::run_presolve(Model block_model) {
  Team& team = spread_.team();
  const auto stop = [&] {
    if (!limit_) limit_ = team.wants_stop();
    return limit_.has_value();
  };
  Presolved presolved;
  if (block_) {
    presolved = presolve_block(std::move(block_model), *block_, stop);
  } else {
    team.on_root([&] { presolved = presolve(model_, stop); });
    team.broadcast(presolved.solvable);
  }
  limit_ = team.agree(limit_);
  return presolved;
}

void Reduction::say_size(const Model& reduced) const {
  std::array<double, 3> size{0, 0, nonzeros_left(reduced)};
  for (Index i = 0; i < reduced.rows(); ++i)
    size[0] += peers().owns_row(i) && !is_gone(reduced, i) ? 1 : 0;
  for (Index j = 0; j < reduced.columns(); ++j) {
    size[1] += peers().owns_column(j) && reduced.column_lower[j] < reduced.column_upper[j] ? 1 : 0;
  }
  peers().reduce(size, Combine::kSum);
  spread_.team().say(fmt::format("Presolved: {:.0f} rows, {:.0f} columns, {:.0f} nonzeros", size[0],
                                 size[1], size[2]));
}

StandardForm Reduction::make_form(const Model& model, bool may_dualize) {
  Team& team = spread_.team();
  dual_.reset();
  StandardForm form;
  if (block_) {
    form = make_standard_form({model, peers()}, map_);
  } else {
    team.on_root([&] {
      if (!may_dualize || !dual_is_cheaper(model)) {
        form = make_standard_form(model, map_);
        return;
      }
      team.say("Solving the dual form, whose normal equations are smaller");
      DualMap& dual = dual_.emplace();
      dual_model_ = make_dual(model, dual);
      form = make_standard_form(dual_model_, map_);
      form.objective = {-dual.sign * form.objective.offset, -dual.sign * form.objective.scale,
                        true};
    });
  }
  form_block_.emplace(form, peers(), std::span(map_.source).first(peers().shared_columns()));
  return form;
}

DistributedLp Reduction::distribute(StandardForm form) const {
  Team& team = spread_.team();
  return block_ ? distribute_blocks(team, std::move(form), block())
                : ritzlp::distribute(team, std::move(form), choose_linking);
}

PrimalDual Reduction::restore(PrimalDual point) const {
  point = {block().all_columns(std::move(point.x)), block().all_rows(std::move(point.y))};
  point = {map_.values(point.x), map_.duals(point.y)};
  if (dual_) point = {dual_->values(point.y), dual_->duals(point.x)};
  return restore_presolved(std::move(point));
}

void Reduction::find_plain_ray(const Model& reduced) {
  const Piece piece(reduced, block_ ? peers() : spread_);
  PrimalDual point{clip(reduced, std::vector(reduced.columns(), 0.0)),
                   std::vector(reduced.rows(), 0.0)};
  if (auto y = plain_row_ray(piece)) {
    point.y = far_out(std::move(*y));
    plain_ray_.emplace(restore_presolved(std::move(point)), Ray::kOfRows);
  } else if (auto x = plain_column_ray(piece)) {
    point.x = far_out(std::move(*x));
    plain_ray_.emplace(restore_presolved(std::move(point)), Ray::kOfColumns);
  }
}

PrimalDual Reduction::restore_presolved(PrimalDual point) const {
  if (chains_) chains_->restore(point);
  spread_.team().together([&] {
    if (postsolve_) point = postsolve_->restore(point.x, point.y);
  });
  if (!block_) return point;
  return {block_->columns_to_piece(point.x), block_->rows_to_piece(point.y)};
}

PrimalDual Reduction::forward(PrimalDual point) const {
  if (block_) point = {block_->columns_from_piece(point.x), block_->rows_from_piece(point.y)};
  if (postsolve_) point = postsolve_->reduce(point);
  if (chains_) chains_->forward(point);
  if (!dual_) return point;
  return {dual_->dual_values(dual_model_, point.y), dual_->dual_duals(point.x)};
}

}  // namespace ritzlp
