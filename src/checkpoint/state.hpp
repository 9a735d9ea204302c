// What a checkpoint holds.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "model/point.hpp"
#include "ritzlp/result.hpp"
#include "switching/rule.hpp"

namespace ritzlp::checkpoint {

// A point of a standard form, in its order. x, z, w and v all go by column, with zeros where a
// column has no such variable; y goes by row.
struct WholeIterate {
  std::vector<double> x, z, w, v, y;
};

// The run so far, and how it meant to go on.
struct Course {
  int ranks = 1;  // among which the plan's budget was shared
  std::int64_t cg_iterations = 0;
  double first_gap = 0;  // the starting point's complementarity
  Plan plan;
};

struct State {
  std::uint64_t model_hash = 0;
  // The best point so far, of the user's model. It holds under any presolve and scaling.
  PrimalDual best;

  // The rest holds only for the standard form with this hash.
  std::uint64_t form_hash = 0;
  bool presolved = true;
  bool in_blocks = false;  // the form was made of one block a rank, and holds for that many alone
  Course course;
  std::vector<IterationRecord> iterations;
  WholeIterate iterate;
  std::vector<DecisionRecord> decisions;
};

// The vectors whose lengths are those of the model and of the form, in the order of the file.
constexpr std::size_t kLongVectors = 7;
template <class Saved>
auto long_vectors(Saved& state) {
  auto& point = state.iterate;
  return std::array{&state.best.x, &state.best.y, &point.x, &point.z, &point.w, &point.v, &point.y};
}

// Visits the fields of a record that every version has, in the order of the file.
template <class Record, class Visit>
void for_each_field(Record& r, Visit&& visit) {
  const auto each = [&](auto&... fields) { (visit(fields), ...); };
  each(r.iteration, r.primal_objective, r.dual_objective, r.primal_residual, r.dual_residual, r.mu,
       r.primal_step, r.dual_step, r.preconditioner, r.eta, r.cg_iterations, r.ritz,
       r.factor_nonzeros, r.basis_exchanges, r.work, r.seconds, r.note);
}

// The same for the fields that version 2 adds, and for a decision.
template <class Record, class Visit>
void for_each_work_field(Record& r, Visit&& visit) {
  const auto each = [&](auto&... fields) { (visit(fields), ...); };
  each(r.drop, r.complete, r.solver_work, r.predicted_work);
}

template <class Record, class Visit>
void for_each_decision_field(Record& r, Visit&& visit) {
  const auto each = [&](auto&... fields) { (visit(fields), ...); };
  each(r.iteration, r.mid_iteration, r.reason, r.predicted_work);
}

}  // namespace ritzlp::checkpoint
