// verify(), for a model and a solution that are spread over the ranks.
#include "model/check.hpp"
#include "parallel/spread_model.hpp"
#include "ritzlp/distributed.hpp"
#include "solver/with_team.hpp"

namespace ritzlp {
namespace {

// If any rank's vector has the wrong length, each gets one that the check takes as missing.
void lend_if_whole(const SpreadModel& spread, std::vector<double>& by_row) {
  if (spread.all(std::ssize(by_row) == spread.own_rows())) return spread.lend(by_row);
  by_row.assign(spread.piece().model.rows() > 0 ? 0 : 1, 0.0);
}

}  // namespace

Verdict verify_distributed(const ModelPart& part, const Solution& solution, double tolerance,
                           MPI_Comm comm) {
  return with_team(comm, [&](Team& team) {
    validate_parts(team, part);
    const SpreadModel spread(team, part);
    Solution piece = solution;
    team.broadcast(piece.status);
    team.broadcast(piece.objective);
    for (auto* by_row : {&piece.activity, &piece.dual, &piece.row_ray})
      lend_if_whole(spread, *by_row);
    return Checker(spread.piece(), tolerance).solution(piece);
  });
}

}  // namespace ritzlp
