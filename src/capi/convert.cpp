#include "capi/convert.hpp"

#include <array>
#include <cmath>

#include "options/enumerators.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::capi {
namespace {

// The C constants are the enumerators' values.
template <class Enum>
constexpr bool are_in_order(std::initializer_list<Enum> enumerators) {
  int expected = 0;
  for (const Enum each : enumerators) {
    if (static_cast<int>(each) != expected++) return false;
  }
  return true;
}
static_assert(are_in_order({Sense::kMinimize, Sense::kMaximize}));
static_assert(are_in_order({Sides::kNone, Sides::kLower, Sides::kUpper, Sides::kBoth}));
static_assert(are_in_order({BasisChoice::kMaintained, BasisChoice::kNorm}));
static_assert(are_in_order({Preconditioner::kHybrid, Preconditioner::kCcf,
                            Preconditioner::kSplitting, Preconditioner::kCholesky}));
static_assert(are_in_order({Heuristic::kRitzCost, Heuristic::kRitz, Heuristic::kBocanegra,
                            Heuristic::kFontova}));
static_assert(are_in_order({Status::kOptimal, Status::kInfeasible, Status::kUnbounded,
                            Status::kNumericalFailure, Status::kTimeLimit, Status::kIterationLimit,
                            Status::kInterrupted}));

template <class Enum>
Enum to_enum(int value, const std::string& name) {
  if (value < 0 || value > static_cast<int>(last_of(Enum{}))) {
    throw InputError(name + " has an unknown value");
  }
  return static_cast<Enum>(value);
}

template <class T>
std::vector<T> to_vector(const T* data, Offset size, const std::string& name) {
  if (size > 0 && !data) throw InputError("the model's " + name + " is NULL");
  return {data, data + size};
}

std::optional<double> unless_zero(double value) {
  return value == 0 ? std::nullopt : std::optional(value);
}

}  // namespace

Sense to_sense(int sense) { return to_enum<Sense>(sense, "sense"); }

const std::vector<double>* vector_of(const Solution& solution, int which) {
  constexpr std::array kVectors = {
      &Solution::value,      &Solution::reduced_cost, &Solution::column_ray, &Solution::activity,
      &Solution::dual,       &Solution::row_ray,      &Solution::cost_lower, &Solution::cost_upper,
      &Solution::side_lower, &Solution::side_upper};
  return which < RITZLP_VALUE || which > RITZLP_SIDE_UPPER ? nullptr : &(solution.*kVectors[which]);
}

SparseMatrix copy_of(Index columns, const Offset* start, const Index* index, const double* value) {
  SparseMatrix matrix;
  matrix.start = to_vector(start, Offset{columns} + 1, "start");
  // Checked before the copy: positions counted from 1 would run past the arrays' ends.
  if (matrix.start.front() != 0 || matrix.nonzeros() < 0) {
    throw InputError("the model's start must rise from 0");
  }
  matrix.index = to_vector(index, matrix.nonzeros(), "index");
  matrix.value = to_vector(value, matrix.nonzeros(), "value");
  return matrix;
}

Model copy_of(const ritzlp_model& source) {
  if (source.rows < 0 || source.columns < 0) throw InputError("the model's size is negative");
  Model model;
  model.sense = to_sense(source.sense);
  model.offset = source.offset;
  model.matrix = copy_of(source.columns, source.start, source.index, source.value);
  model.matrix.rows = source.rows;
  model.cost = to_vector(source.cost, source.columns, "cost");
  model.column_lower = to_vector(source.column_lower, source.columns, "column_lower");
  model.column_upper = to_vector(source.column_upper, source.columns, "column_upper");
  model.row_lower = to_vector(source.row_lower, source.rows, "row_lower");
  model.row_upper = to_vector(source.row_upper, source.rows, "row_upper");
  return model;
}

Options from_c(const ritzlp_options& source) {
  Options options;
  options.tolerance = source.tolerance;
  options.time_limit = source.time_limit;
  options.presolve = source.presolve != 0;
  options.max_iterations = source.max_iterations;
  options.preconditioner = to_enum<Preconditioner>(source.preconditioner, "preconditioner");
  options.heuristic = to_enum<Heuristic>(source.heuristic, "heuristic");
  options.basis = to_enum<BasisChoice>(source.basis, "basis");
  options.eta = source.eta;
  options.eta_max = source.eta_max;
  options.extensions = source.extensions != 0;
  options.ritz_beta = source.ritz_beta;
  options.ritz_gamma = source.ritz_gamma;
  options.ritz_c = source.ritz_c;
  options.cg_tolerance = unless_zero(source.cg_tolerance);
  options.memory_mb = unless_zero(source.memory_mb);
  options.checkpoint = source.checkpoint ? source.checkpoint : "";
  options.checkpoint_every = source.checkpoint_every;
  return options;
}

ritzlp_options to_c(const Options& options) {
  return {.tolerance = options.tolerance,
          .time_limit = options.time_limit,
          .presolve = options.presolve,
          .max_iterations = options.max_iterations,
          .preconditioner = static_cast<int>(options.preconditioner),
          .heuristic = static_cast<int>(options.heuristic),
          .basis = static_cast<int>(options.basis),
          .eta = options.eta,
          .eta_max = options.eta_max,
          .extensions = options.extensions,
          .ritz_beta = options.ritz_beta,
          .ritz_gamma = options.ritz_gamma,
          .ritz_c = options.ritz_c,
          .cg_tolerance = options.cg_tolerance.value_or(0),
          .memory_mb = options.memory_mb.value_or(0),
          .checkpoint = nullptr,
          .checkpoint_every = options.checkpoint_every};
}

ritzlp_iteration to_c(const IterationRecord& record) {
  const Spectrum ritz = record.ritz.value_or(Spectrum{std::nan(""), std::nan("")});
  return {.iteration = record.iteration,
          .preconditioner = static_cast<int>(record.preconditioner),
          .eta = record.eta,
          .cg_iterations = record.cg_iterations,
          .primal_objective = record.primal_objective,
          .dual_objective = record.dual_objective,
          .primal_residual = record.primal_residual,
          .dual_residual = record.dual_residual,
          .mu = record.mu,
          .ritz_min = ritz.min,
          .ritz_max = ritz.max,
          .seconds = record.seconds};
}

ritzlp_result to_c(const Result& result) {
  return {.status = static_cast<int>(result.solution.status),
          .ipm_iterations = result.ipm_iterations,
          .cg_iterations = result.cg_iterations,
          .objective = result.solution.objective,
          .primal_residual = result.primal_residual,
          .dual_residual = result.dual_residual,
          .gap = result.gap,
          .seconds = result.seconds};
}

}  // namespace ritzlp::capi
