// The steps that deal a spread model out in blocks, one for each rank.
#include "partition/block_cost.hpp"
#include "reduce/transform.hpp"

namespace ritzlp {
namespace {

struct Blocks final : Transform {
  explicit Blocks(const Stage& stage) : block(stage.spread, stage.part(), stage.assignment) {}

  PrimalDual forward(PrimalDual point) const override {
    return {block.columns_from_part(point.x), block.rows_from_part(point.y)};
  }
  PrimalDual restore(PrimalDual point) const override {
    return {block.columns_to_part(point.x), block.rows_to_part(point.y)};
  }

  ModelBlock block;
};

void cut_anew(Stage& stage, double own_cost) {
  stage.assignment =
      cut_again(stage.spread, stage.part().matrix, std::move(stage.assignment), own_cost);
}

void deal_out(Stage& stage) {
  auto blocks = std::make_unique<Blocks>(stage);
  stage.replace(blocks->block.take_model());
  stage.peers = stage.block = &blocks->block;
  stage.transforms.push_back(std::move(blocks));
}

}  // namespace

// Presolve often removes far more of a model's early periods than of its late ones. Where the
// forecast sees that, presolve need not run twice.
void cut_into_blocks(Stage& stage) {
  if (stage.spread.is_whole()) return;
  const Profile::Scope scope(stage.team.profile(), Phase::kPartition);
  stage.assignment = assign_entries(stage.spread, stage.part().matrix);
  if (stage.liberties.presolves && stage.assignment.is_sequence) {
    const double cost =
        forecast_block_cost(stage.spread, stage.part(), stage.assignment.column_rank);
    if (are_uneven(stage.team, cost)) cut_anew(stage, cost);
  }
  deal_out(stage);
}

// Begins again from the parts, so it follows presolve directly.
void even_out_blocks(Stage& stage) {
  const double cost =
      stage.liberties.presolves && stage.assignment.is_sequence ? block_cost(stage.model()) : 0;
  if (!stage.liberties.presolves || !stage.assignment.is_sequence ||
      !are_uneven(stage.team, cost)) {
    return stage.trimmed.reset();
  }
  stage.team.say("Presolve has left the blocks uneven, so they are cut again");
  stage.changed.reset();
  stage.transforms.resize(stage.trimmed ? 1 : 0);
  stage.sign = 1;
  {
    const Profile::Scope scope(stage.team.profile(), Phase::kPartition);
    cut_anew(stage, cost);
    deal_out(stage);
  }
  stage.trimmed.reset();
  run_presolve(stage);
}

}  // namespace ritzlp
