// Carries the iteration's state between the ranks and the checkpoint file, which only rank 0 sees.
//
// A saved iterate belongs to one standard form. Where presolve or scaling now give another, the
// saved best point of the user's model serves as a warm start, and stands until it is beaten.
#pragma once

#include <optional>

#include "checkpoint/state.hpp"
#include "ipm/iterate.hpp"
#include "spread/spread_model.hpp"
#include "tree/ownership.hpp"

namespace ritzlp {

// Without Options::checkpoint it reads and writes nothing. Every call but the accessors is
// collective, and a point of the model is this rank's part of one.
class Checkpointer {
 public:
  // If it `resumes`, it reads the file if there is one, and throws InputError unless it is the
  // model's. The arguments must outlive this object.
  Checkpointer(const SpreadModel& spread, const Options& options, bool resumes);

  bool enabled() const { return !options_.checkpoint.empty(); }

  // Whether the saved iterate, if any, is of a presolved model.
  std::optional<bool> presolved() const;
  // Names the form that is to be solved. True if the saved iterate is a point of it.
  bool choose_form(const StandardForm& form, const Ownership& block, bool presolved);
  // The saved best point, if the saved iterate is not of the chosen form. Otherwise null.
  const PrimalDual* point_of_another_form() const;
  // The better of `point` and the saved best. Either may be empty.
  PrimalDual best_of(PrimalDual point) const;
  void say_what_is_kept() const;

  struct Resumption {
    Iterate point;
    checkpoint::Course course;
  };
  // Puts the saved run, if any, into `result`, and hands out its iterate if it fits.
  // `first_plan` stands in for a saved plan that the options now rule out.
  std::optional<Resumption> resume(const DistributedLp& lp, const Plan& first_plan, Result& result);

  // Whether the interval since the last save is over.
  bool due();
  // `best` is a point of the model. Throws RuntimeError if the write fails.
  void save(const DistributedLp& lp, const Iterate& point, const checkpoint::Course& course,
            const Result& so_far, PrimalDual best);

 private:
  void open(bool resumes);
  double error_of(const PrimalDual& point) const;

  Team& team_;
  const SpreadModel& spread_;
  const Options& options_;
  double saved_at_ = 0;
  std::optional<checkpoint::State> found_;  // until resume()
  PrimalDual found_best_;
  std::optional<std::size_t> iterations_in_file_;
  std::uint64_t model_hash_ = 0, form_hash_ = 0;
  bool presolved_ = true, fits_ = false;
};

}  // namespace ritzlp
