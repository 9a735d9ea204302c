#include "solver/verify_parts.hpp"

#include "model/basis_status.hpp"
#include "ritzlp/basis.hpp"
#include "spread/layout.hpp"

namespace ritzlp {

bool has_basis(Team& team, const Solution& solution) {
  return team.max(has_basis(solution) ? 1 : 0) > 0;
}

Verdict verify_parts(Team& team, const ModelPart& part, const Solution& solution,
                     double tolerance) {
  if (!has_basis(team, solution)) return verify_distributed(part, solution, tolerance, team.comm());
  const PartLayout layout = PartLayout::of(team, part), on_root = layout.on_root(team);
  const RearrangedPart whole(team, part, layout, on_root);
  Solution gathered = solution;
  rearrange(team, gathered, layout, on_root);
  Verdict verdict;
  team.on_root([&] { verdict = verify_basis(whole.get(), gathered, tolerance); });
  const auto share = [&](auto&... members) { (team.broadcast(members), ...); };
  share(verdict.accepted, verdict.reason, verdict.primal_residual, verdict.dual_residual,
        verdict.gap, verdict.largest_violation);
  return verdict;
}

}  // namespace ritzlp
