#include "solver/deployment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "checkpoint/file.hpp"
#include "model/hessian.hpp"
#include "ordering/elimination.hpp"
#include "ordering/parameters.hpp"
#include "partition/assignment.hpp"

namespace ritzlp {
namespace {

// The dual form is made of the whole model, and saves most where inequalities far outnumber the
// columns. A row of one entry is only a bound, as linopy writes them.
bool is_tall(const LocalModel& local) {
  const Model& model = local.model;
  std::vector<double> length(model.rows(), 0.0);
  for (const Index i : model.matrix.index) ++length[i];
  local.peers.combine_rows(length, Combine::kSum);
  double equations = 0, inequalities = 0;
  for (Index i = 0; i < model.rows(); ++i) {
    if (!local.peers.owns_row(i) || length[i] < 2) continue;
    ++(model.row_lower[i] == model.row_upper[i] ? equations : inequalities);
  }
  const double columns = local.all_columns();
  return local.peers.sum(inequalities) >= 1.5 * columns && local.peers.sum(equations) <= columns;
}

// The border is a dense block that few ranks factorize. Where long columns make it thick, a
// dissection of the presolved model, which sees their cliques, often cuts far better.
bool long_columns_spoil_blocks(const SpreadModel& spread) {
  Team& team = spread.team();
  const SparseMatrix& a = spread.local().model.matrix;
  const double price = tuning::kGatherWorkPerNonzero * team.sum(static_cast<double>(a.nonzeros()));
  const auto is_dear = [&](double size) {
    return tuning::kIterationsToRepayGather * dense_factor_size(size).factor_work() > price;
  };
  Index long_columns = 0;
  for (Index j = 0; j < a.columns(); ++j)
    long_columns += a.length(j) > tuning::kLongestShortColumn ? 1 : 0;
  // The first test spares most models a trial of the partition.
  return is_dear(team.sum(long_columns)) &&
         is_dear(border_thickness(spread, a, assign_entries(spread, a)));
}

void say_why_whole(Team& team, std::string_view reason) {
  team.say(fmt::format("Rank 0 takes the whole model: {} (see --all-ranks)", reason));
}

double least_to_spread(Team& team, const SparseMatrix& a) {
  Index longest = 0;
  for (Index j = 0; j < a.columns(); ++j) longest = std::max(longest, a.length(j));
  const double wait = team.max(longest) > tuning::kLongestShortColumn
                          ? tuning::kLeastWaitWithLongColumns
                          : tuning::kLeastWait;
  return std::max(tuning::kLeastSpread, wait / (team.size() - 1));
}

}  // namespace

Deployment deploy(Team& team, const Model& part, const Options& options, bool every_rank) {
  if (team.size() == 1) return {};
  const double nonzeros = team.sum(static_cast<double>(part.matrix.nonzeros()));
  Deployment plan{team.size(), false, nonzeros <= tuning::kMostGathered};
  if (!options.all_ranks) {
    plan.whole = nonzeros < least_to_spread(team, part.matrix);
    if (plan.whole) say_why_whole(team, "it is too small to gain from blocks");
    const auto useful = std::bit_floor(static_cast<std::uint64_t>(
        std::max(tuning::kFewRanks, nonzeros / tuning::kLeastNonzerosARank)));
    if (!every_rank && std::cmp_less(useful, plan.ranks)) {
      plan.ranks = static_cast<int>(useful);
      team.say(fmt::format(
          "Using {} of {} ranks: more would not be faster at this size (see --all-ranks)",
          plan.ranks, team.size()));
    }
  }
  if (!plan.whole && has_cross_terms(team, part, PartLayout::of(team, part))) {
    team.say("Rank 0 takes the whole model: its objective has products of different columns");
    plan.whole = true;
  }
  // A saved iterate is worth more than a faster presolve.
  if (!plan.whole && !options.checkpoint.empty() &&
      team.ask_root([&] { return checkpoint::is_of_a_whole_form(options.checkpoint); })) {
    team.say("Checkpoint: rank 0 takes the whole model, as in the saved run");
    plan.whole = true;
  }
  return plan;
}

bool is_better_whole(const SpreadModel& spread) {
  Team& team = spread.team();
  const Profile::Scope scope(team.profile(), Phase::kPartition);
  if (spread.all(!is_quadratic(spread.local().model)) && is_tall(spread.local())) {
    say_why_whole(team, "its dual form may be cheaper");
  } else if (long_columns_spoil_blocks(spread)) {
    say_why_whole(team, "blocks would have a thick border");
  } else {
    return false;
  }
  return true;
}

}  // namespace ritzlp
