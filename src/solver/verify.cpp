// verify(), for a model and a solution that are spread over the ranks.
#include "check/check.hpp"
#include "comm/with_team.hpp"
#include "io/writers.hpp"
#include "ritzlp/distributed.hpp"
#include "spread/spread_model.hpp"

namespace ritzlp {
namespace {

// If any rank's vector has the wrong length, each gets one that the check takes as missing.
void lend_if_whole(const SpreadModel& spread, std::vector<double>& by_row) {
  if (spread.all(std::ssize(by_row) == spread.own_rows())) return spread.lend(by_row);
  by_row.assign(spread.local().model.rows() > 0 ? 0 : 1, 0.0);
}

bool has_sizes_of(const Model& part, const Solution& solution) {
  bool fits = true;
  for_each_array(solution, [&](SolutionArray array, const auto& values, const char* /*key*/) {
    fits &=
        values.empty() || std::ssize(values) == (is_by_row(array) ? part.rows() : part.columns());
  });
  return fits;
}

}  // namespace

Verdict verify_distributed(const ModelPart& part, const Solution& solution, double tolerance,
                           MPI_Comm comm) {
  return with_team(comm, [&](Team& team) {
    validate_parts(team, part);
    const PartLayout layout = PartLayout::of(team, part);
    const PartLayout working = has_cross_terms(team, part, layout) ? layout.on_root(team) : layout;
    const RearrangedPart moved(team, part, layout, working);
    const SpreadModel spread(team, moved.get());
    Solution local = solution;
    if (working != layout) {
      if (!spread.all(has_sizes_of(part, local)))
        return Verdict{false, "a vector has the wrong length"};
      rearrange(team, local, layout, working);
    }
    team.broadcast(local.status);
    team.broadcast(local.objective);
    for (auto* by_row : {&local.activity, &local.dual, &local.row_ray})
      lend_if_whole(spread, *by_row);
    return Checker(spread.local(), tolerance).solution(local);
  });
}

}  // namespace ritzlp
