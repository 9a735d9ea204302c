#include "checkpoint/checkpointer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "check/check.hpp"
#include "checkpoint/hash.hpp"
#include "checkpoint/spread_state.hpp"
#include "io/text/atomic_file.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

using checkpoint::Course;
using checkpoint::WholeIterate;

WholeIterate gather(const DistributedLp& lp, const Iterate& point) {
  const auto columns = [&](std::span<const double> part, Index first) {
    std::vector<double> padded(lp.columns(), 0.0);
    std::copy(part.begin(), part.end(), padded.begin() + first);
    return lp.gather_columns(padded);
  };
  return {lp.gather_columns(point.x()), columns(point.z(), 0), columns(point.w(), lp.boxed_begin),
          columns(point.v(), lp.boxed_begin), lp.gather_rows(point.y)};
}

Iterate scatter(const DistributedLp& lp, const WholeIterate& whole) {
  const auto columns = [&](const std::vector<double>& all, Index first, std::span<double> part) {
    const std::vector<double> padded = lp.scatter_columns(all);
    std::copy_n(padded.begin() + first, part.size(), part.begin());
  };
  Iterate point(lp);
  columns(whole.x, 0, point.x());
  columns(whole.z, 0, point.z());
  columns(whole.w, lp.boxed_begin, point.w());
  columns(whole.v, lp.boxed_begin, point.v());
  point.y = lp.scatter_rows(whole.y);
  return point;
}

// The saved plan, for this run's options and number of ranks.
Plan adapted(const Course& saved, const Plan& first_plan, const Options& options, int ranks) {
  Plan plan = saved.plan;
  const bool allowed = options.preconditioner == Preconditioner::kHybrid
                           ? plan.preconditioner != Preconditioner::kCholesky
                           : plan.preconditioner == options.preconditioner;
  if (!allowed) return first_plan;
  if (!options.extensions) plan.drop = 0;
  plan.predicted *= options.heuristic == Heuristic::kRitzCost ? 1.0 * saved.ranks / ranks : 0;
  // A budget is work on one rank, and only ritz-cost renews it.
  plan.budget =
      options.heuristic == Heuristic::kRitzCost ? plan.budget * saved.ranks / ranks : kInfinity;
  return plan;
}

}  // namespace

Checkpointer::Checkpointer(const SpreadModel& spread, const Options& options, bool resumes)
    : team_(spread.team()), spread_(spread), options_(options) {
  if (enabled()) open(resumes);
}

void Checkpointer::open(bool resumes) {
  const Profile::Scope scope(team_.profile(), Phase::kCheckpoint);
  team_.on_root([&] { require_writable(options_.checkpoint); });
  const PartLayout& layout = spread_.layout();
  model_hash_ = hash_of_parts(team_, spread_.part(), layout);
  if (resumes) found_ = read_spread(team_, options_.checkpoint);
  if (!found_) return;
  if (found_->model_hash != model_hash_ || !move_to(team_, layout.columns, found_->best.x) ||
      !move_to(team_, layout.rows, found_->best.y)) {
    team_.together([&] {
      throw InputError(options_.checkpoint +
                       ": the checkpoint of another model; remove it or name another file");
    });
  }
  found_best_ = std::move(found_->best);
  spread_.lend(found_best_.y);
  iterations_in_file_ = found_->iterations.size();
}

std::optional<bool> Checkpointer::presolved() const {
  if (!found_) return std::nullopt;
  return found_->presolved;
}

bool Checkpointer::choose_form(const StandardForm& form, const Ownership& block, bool presolved) {
  if (!enabled()) return false;
  const Profile::Scope scope(team_.profile(), Phase::kCheckpoint);
  const std::vector<std::uint64_t> hashes = team_.gather_all(checkpoint::hash_of(form));
  checkpoint::Hasher of_blocks;
  of_blocks.add(hashes.data(), std::span(hashes).size_bytes());
  form_hash_ = spread_.is_whole() ? hashes.front() : of_blocks.value();
  presolved_ = presolved;
  if (!found_ || found_->form_hash != form_hash_) return fits_ = false;
  WholeIterate& point = found_->iterate;
  const Ranges columns(team_, block.own_columns());
  fits_ = move_to(team_, Ranges(team_, block.own_rows()), point.y);
  for (auto* values : {&point.x, &point.z, &point.w, &point.v}) {
    fits_ = fits_ && move_to(team_, columns, *values);
  }
  return fits_;
}

const PrimalDual* Checkpointer::point_of_another_form() const {
  return found_ && !fits_ ? &found_best_ : nullptr;
}

double Checkpointer::error_of(const PrimalDual& point) const {
  const Verdict verdict = Checker(spread_.local(), options_.tolerance).optimal(point.x, point.y);
  const double error = std::max({verdict.primal_residual, verdict.dual_residual, verdict.gap});
  return std::isnan(error) ? kInfinity : error;
}

PrimalDual Checkpointer::best_of(PrimalDual point) const {
  if (spread_.all(found_best_.x.empty()) || error_of(point) < error_of(found_best_)) return point;
  return found_best_;
}

void Checkpointer::say_what_is_kept() const {
  if (!enabled()) return;
  team_.say(iterations_in_file_ ? fmt::format("Checkpoint: {} holds iteration {}",
                                              options_.checkpoint, *iterations_in_file_)
                                : "Checkpoint: there is no iterate to save yet");
}

std::optional<Checkpointer::Resumption> Checkpointer::resume(const DistributedLp& lp,
                                                             const Plan& first_plan,
                                                             Result& result) {
  if (!enabled()) return std::nullopt;
  const Profile::Scope scope(team_.profile(), Phase::kCheckpoint);
  if (!found_) return std::nullopt;
  checkpoint::State state = std::exchange(found_, std::nullopt).value_or(checkpoint::State{});
  if (!fits_) {
    const bool other_blocks = state.in_blocks && state.course.ranks != team_.size();
    team_.say(fmt::format("Checkpoint: {} is from {}; going on from its best point (error {:.1e})",
                          options_.checkpoint,
                          other_blocks ? fmt::format("a presolve in {} blocks", state.course.ranks)
                                       : "another presolve or scaling",
                          error_of(found_best_)));
  }
  result.iterations = std::move(state.iterations);
  result.decisions = std::move(state.decisions);
  result.ipm_iterations = static_cast<int>(result.iterations.size());
  result.resumed_from = result.ipm_iterations;
  result.cg_iterations = state.course.cg_iterations;
  const auto first = std::ranges::find(result.iterations, Preconditioner::kSplitting,
                                       &IterationRecord::preconditioner);
  if (first != result.iterations.end()) result.switch_iteration = first->iteration;
  team_.say(fmt::format("Checkpoint: resuming {} after iteration {}", options_.checkpoint,
                        result.ipm_iterations));
  if (!fits_) return std::nullopt;
  state.course.plan = adapted(state.course, first_plan, options_, team_.size());
  return Resumption{scatter(lp, state.iterate), state.course};
}

bool Checkpointer::due() {
  if (!enabled()) return false;
  bool over = team_.profile().seconds() - saved_at_ >= options_.checkpoint_every;
  team_.broadcast(over);
  return over;
}

void Checkpointer::save(const DistributedLp& lp, const Iterate& point, const Course& course,
                        const Result& so_far, PrimalDual best) {
  const Profile::Scope scope(team_.profile(), Phase::kCheckpoint);
  best = best_of(std::move(best));
  best.y.resize(spread_.own_rows());
  write_spread(team_, options_.checkpoint,
               {model_hash_, std::move(best), form_hash_, presolved_, !spread_.is_whole(), course,
                so_far.iterations, gather(lp, point), so_far.decisions});
  iterations_in_file_ = so_far.iterations.size();
  saved_at_ = team_.profile().seconds();
}

}  // namespace ritzlp
