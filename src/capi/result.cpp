// The functions of ritzlp.h that read, write and check a result.
#include <algorithm>
#include <cmath>

#include "capi/convert.hpp"
#include "capi/problem.hpp"
#include "model/basis_status.hpp"
#include "model/named_fields.hpp"
#include "ritzlp/basis.hpp"
#include "ritzlp/io.hpp"

using namespace ritzlp;
using namespace ritzlp::capi;

namespace {

static_assert(RITZLP_BASIC == static_cast<int>(BasisStatus::kBasic) &&
              RITZLP_AT_LOWER == static_cast<int>(BasisStatus::kLower) &&
              RITZLP_AT_UPPER == static_cast<int>(BasisStatus::kUpper) &&
              RITZLP_FREE == static_cast<int>(BasisStatus::kFree));

double as_number(auto field) { return static_cast<double>(field); }
double as_number(std::optional<int> field) { return field ? *field : std::nan(""); }

void copy_statuses(const std::vector<BasisStatus>& statuses, int* target) {
  if (!target) return;
  std::transform(statuses.begin(), statuses.end(), target,
                 [](BasisStatus status) { return static_cast<int>(status); });
}

}  // namespace

ritzlp_result ritzlp_get_result(const ritzlp_problem* problem) {
  if (problem && problem->result) return to_c(*problem->result);
  ritzlp_result none{};
  none.status = RITZLP_UNSOLVED;
  return none;
}

const char* ritzlp_status_name(int status) {
  if (status < RITZLP_OPTIMAL || status > RITZLP_INTERRUPTED) return "unsolved";
  return to_string(static_cast<Status>(status)).data();  // a literal, so it ends in a null
}

const double* ritzlp_get_vector(const ritzlp_problem* problem, int which) {
  if (!problem || !problem->result || which < RITZLP_VALUE || which > RITZLP_ROW_RAY) {
    return nullptr;
  }
  constexpr std::array kVectors = {&Solution::value,      &Solution::reduced_cost,
                                   &Solution::column_ray, &Solution::activity,
                                   &Solution::dual,       &Solution::row_ray};
  const std::vector<double>& vector = problem->result->solution.*kVectors[which];
  return vector.empty() ? nullptr : vector.data();
}

int ritzlp_get_number(ritzlp_problem* problem, const char* name, double* number) {
  return guarded(problem, [&] {
    const std::string wanted = required(name, "name");
    Result& result = result_of(problem);
    std::optional<double> found;
    const auto look = [&](std::string_view each, const auto& field) {
      if (each == wanted) found = as_number(field);
    };
    look("objective", result.solution.objective);
    look("ranks", result.ranks.size());
    look("vertex", has_basis(result.solution));
    visit_numbers(result, look);
    if (!found) throw InputError("the result has no number '" + wanted + "'");
    *required(number, "number") = *found;
  });
}

int ritzlp_get_basis(ritzlp_problem* problem, int* columns, int* rows) {
  return guarded(problem, [&] {
    const Solution& solution = result_of(problem).solution;
    if (!has_basis(solution)) throw InputError("the solution has no basis");
    copy_statuses(solution.column_basis, columns);
    copy_statuses(solution.row_basis, rows);
  });
}

int ritzlp_write_solution(ritzlp_problem* problem, const char* path) {
  return guarded(problem, [&] {
    required(path, "path");
    if (!problem->model || !problem->result) throw InputError("there is no solution to write");
    write_solution(path, *problem->model, problem->result->solution);
  });
}

int ritzlp_write_basis(ritzlp_problem* problem, const char* path) {
  return guarded(problem, [&] {
    write_basis(required(path, "path"), model_of(problem), result_of(problem).solution);
  });
}

int ritzlp_read_solution(ritzlp_problem* problem, const char* path) {
  return guarded(problem, [&] {
    problem->result.reset();
    Result result;
    result.solution = read_solution(required(path, "path"), model_of(problem));
    problem->result = std::move(result);
  });
}

int ritzlp_verify(ritzlp_problem* problem, double tolerance, int* accepted) {
  Verdict verdict;
  const int code = guarded(problem, [&] {
    *required(accepted, "place for the verdict") = 0;
    Options range_check;
    range_check.tolerance = tolerance;
    validate(range_check);
    const Solution& solution = result_of(problem).solution;
    verdict = (has_basis(solution) ? verify_basis : verify)(model_of(problem), solution, tolerance);
    *accepted = verdict.accepted ? 1 : 0;
  });
  return code == RITZLP_OK ? conclude(*problem, code, verdict.reason.c_str()) : code;
}
