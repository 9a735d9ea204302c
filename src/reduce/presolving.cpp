// The steps that make the model smaller.
#include <fmt/core.h>

#include <array>

#include "check/check.hpp"
#include "check/plain_rays.hpp"
#include "partition/block_cost.hpp"
#include "reduce/block_presolve.hpp"
#include "reduce/border_chains.hpp"
#include "reduce/transform.hpp"

namespace ritzlp {
namespace {

// A rank that has presolved nothing has no postsolve.
struct Presolving final : Transform {
  Presolving(Team& its_team, std::unique_ptr<Postsolve> its_postsolve)
      : team(its_team), postsolve(std::move(its_postsolve)) {}

  PrimalDual forward(PrimalDual point) const override {
    return postsolve ? postsolve->reduce(point) : point;
  }
  PrimalDual restore(PrimalDual point) const override {
    team.together([&] {
      if (postsolve) point = postsolve->restore(point.x, point.y);
    });
    return point;
  }

  Team& team;
  std::unique_ptr<Postsolve> postsolve;
};

struct MergedChains final : Transform {
  MergedChains(const ModelBlock& block, Model& model) : chains(block, model) {}

  PrimalDual forward(PrimalDual point) const override {
    chains.forward(point);
    return point;
  }
  PrimalDual restore(PrimalDual point) const override {
    chains.restore(point);
    return point;
  }

  BorderChains chains;
};

void say_size(const Stage& stage) {
  const Model& model = stage.model();
  const Peers& peers = *stage.peers;
  std::array<double, 3> size{0, 0, nonzeros_left(model)};
  for (Index i = 0; i < model.rows(); ++i) {
    size[0] += peers.owns_row(i) && !is_gone(model, i) ? 1 : 0;
  }
  for (Index j = 0; j < model.columns(); ++j) {
    size[1] += peers.owns_column(j) && model.column_lower[j] < model.column_upper[j] ? 1 : 0;
  }
  peers.reduce(size, Combine::kSum);
  stage.team.say(fmt::format("Presolved: {:.0f} rows, {:.0f} columns, {:.0f} nonzeros", size[0],
                             size[1], size[2]));
}

void find_plain_ray(Stage& stage) {
  const Model& model = stage.model();
  const LocalModel local(model, stage.block != nullptr ? *stage.peers : stage.spread);
  PrimalDual point{clip(model, std::vector(model.columns(), 0.0)), std::vector(model.rows(), 0.0)};
  if (auto y = plain_row_ray(local)) {
    point.y = far_out(std::move(*y));
    stage.plain_ray.emplace(stage.restore(std::move(point)), Ray::kOfRows);
  } else if (auto x = plain_column_ray(local)) {
    point.x = far_out(std::move(*x));
    stage.plain_ray.emplace(stage.restore(std::move(point)), Ray::kOfColumns);
  }
}

}  // namespace

void run_presolve(Stage& stage) {
  if (!stage.liberties.presolves) return;
  Team& team = stage.team;
  const auto stop = [&] {
    if (!stage.limit) stage.limit = team.wants_stop();
    return stage.limit.has_value();
  };
  // The result is a minimization.
  stage.sign *= sense_sign(stage.model());
  Presolved presolved;
  if (stage.block != nullptr) {
    presolved = presolve_block(std::move(stage.changed.value()), *stage.block, stop);
  } else {
    team.on_root(
        [&] { presolved = presolve(stage.model(), stop, {.columns = stage.coupling.columns()}); });
    team.broadcast(presolved.solvable);
  }
  stage.limit = team.agree(stage.limit);
  stage.has_overflowed = !presolved.solvable;
  stage.replace(std::move(presolved.model));
  stage.transforms.push_back(std::make_unique<Presolving>(team, std::move(presolved.postsolve)));
}

void merge_border_chains(Stage& stage) {
  if (!stage.liberties.presolves || stage.block == nullptr) return;
  auto merged = std::make_unique<MergedChains>(*stage.block, stage.changed.value());
  stage.peers = &merged->chains;
  stage.transforms.push_back(std::move(merged));
}

void review_presolved(Stage& stage) {
  if (!stage.liberties.presolves) return;
  say_size(stage);
  find_plain_ray(stage);
}

}  // namespace ritzlp
