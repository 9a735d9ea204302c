#include "reduce/reduction.hpp"

#include <array>

#include "comm/lending.hpp"

namespace ritzlp {
namespace {

constexpr std::array kSteps{separate_squares,    presolve_long_columns, cut_into_blocks,
                            fold_symmetry,       run_presolve,          even_out_blocks,
                            merge_border_chains, review_presolved,      make_form};

}  // namespace

Reduction::Reduction(const SpreadModel& spread, const Model& model, const Liberties& liberties)
    : stage_(spread, model, liberties) {
  const Profile::Scope scope(stage_.team.profile(), Phase::kPresolve);
  const Lending lending(stage_.team, spread.is_whole());
  for (const auto step : kSteps) {
    if (!stage_.limit && !stage_.has_overflowed) step(stage_);
  }
  stage_.changed.reset();
  stage_.assignment = {};
}

PrimalDual Reduction::forward(PrimalDual point) const {
  for (const auto& transform : stage_.transforms) point = transform->forward(std::move(point));
  return point;
}

std::vector<double> Reduction::forward_duals(PrimalDual point) const {
  for (const auto& transform : stage_.transforms)
    point = transform->forward_duals(std::move(point));
  return std::move(point.y);
}

DistributedLp Reduction::distribute() {
  Team& team = stage_.team;
  if (stage_.block != nullptr) return distribute_blocks(team, std::move(stage_.form), ownership());
  const SparseMatrix coupling = std::move(stage_.form.coupling);
  return ritzlp::distribute(team, std::move(stage_.form), [&](const SparseMatrix& a) {
    if (coupling.nonzeros() > 0) return coupled_linking(a, coupling);
    Linking linking = linking_of(a, std::move(stage_.plan));
    linking.draft = std::move(stage_.draft);
    return linking;
  });
}

}  // namespace ritzlp
