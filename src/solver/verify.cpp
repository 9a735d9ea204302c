// verify(), for a model and a solution that are spread over the ranks.
#include "check/check.hpp"
#include "comm/with_team.hpp"
#include "ritzlp/distributed.hpp"
#include "spread/spread_model.hpp"

namespace ritzlp {
namespace {

// If any rank's vector has the wrong length, each gets one that the check takes as missing.
void lend_if_whole(const SpreadModel& spread, std::vector<double>& by_row) {
  if (spread.all(std::ssize(by_row) == spread.own_rows())) return spread.lend(by_row);
  by_row.assign(spread.local().model.rows() > 0 ? 0 : 1, 0.0);
}

}  // namespace

Verdict verify_distributed(const ModelPart& part, const Solution& solution, double tolerance,
                           MPI_Comm comm) {
  return with_team(comm, [&](Team& team) {
    validate_parts(team, part);
    const SpreadModel spread(team, part);
    Solution local = solution;
    team.broadcast(local.status);
    team.broadcast(local.objective);
    for (auto* by_row : {&local.activity, &local.dual, &local.row_ray})
      lend_if_whole(spread, *by_row);
    return Checker(spread.local(), tolerance).solution(local);
  });
}

}  // namespace ritzlp
