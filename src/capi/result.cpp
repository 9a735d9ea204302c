// The functions of ritzlp.h that read, write and check a result.
#include <algorithm>
#include <cmath>

#include "capi/convert.hpp"
#include "capi/parts.hpp"
#include "model/basis_status.hpp"
#include "options/named_fields.hpp"
#include "parallel_io/read_solution_parts.hpp"
#include "parallel_io/write_parts.hpp"
#include "ritzlp/basis.hpp"
#include "ritzlp/io.hpp"
#include "solver/verify_parts.hpp"

using namespace ritzlp;
using namespace ritzlp::capi;

namespace {

static_assert(RITZLP_BASIC == static_cast<int>(BasisStatus::kBasic) &&
              RITZLP_AT_LOWER == static_cast<int>(BasisStatus::kLower) &&
              RITZLP_AT_UPPER == static_cast<int>(BasisStatus::kUpper) &&
              RITZLP_FREE == static_cast<int>(BasisStatus::kFree));

double as_number(auto field) { return static_cast<double>(field); }
double as_number(std::optional<int> field) { return field ? *field : std::nan(""); }

void copy_statuses(const auto& statuses, int* target) {
  if (!target) return;
  std::transform(statuses.begin(), statuses.end(), target,
                 [](auto status) { return static_cast<int>(status); });
}

// Calls task(path), or for a part task(team, path) on all ranks.
void with_file(const ritzlp_problem* problem, const char* path, const auto& task) {
  if (!problem->comm) return task(std::string(required(path, "path")));
  with_team(*problem->comm, [&](Team& team) { task(team, root_path(team, path)); });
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
  if (!problem || !problem->result) return nullptr;
  const std::vector<double>* vector = vector_of(problem->result->solution, which);
  return vector == nullptr || vector->empty() ? nullptr : vector->data();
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
    look("vertex", problem->is_vertex);
    visit_numbers(result, look);
    if (!found) throw InputError("the result has no number '" + wanted + "'");
    *required(number, "number") = *found;
  });
}

int ritzlp_get_basis(ritzlp_problem* problem, int* columns, int* rows) {
  return guarded(problem, [&] {
    const Solution& solution = result_of(problem).solution;
    if (!problem->is_vertex) throw InputError("the solution has no basis");
    copy_statuses(solution.column_basis, columns);
    copy_statuses(solution.row_basis, rows);
  });
}

int ritzlp_get_iis(ritzlp_problem* problem, int* columns, int* rows) {
  return guarded(problem, [&] {
    const Solution& solution = result_of(problem).solution;
    const ModelPart& model = model_of(problem);
    if (solution.status != Status::kInfeasible || std::ssize(solution.row_iis) != model.rows() ||
        std::ssize(solution.column_iis) != model.columns()) {
      throw InputError("the solution has no infeasible subset");
    }
    copy_statuses(solution.column_iis, columns);
    copy_statuses(solution.row_iis, rows);
  });
}

ritzlp_limit ritzlp_get_limit(const ritzlp_problem* problem, int list, int k) {
  if (!problem || !problem->result || list < RITZLP_SUSPECTS || list > RITZLP_VIOLATIONS) return {};
  const Result& result = *problem->result;
  const std::vector<NamedLimit>& limits = *std::array{
      &result.explanation.suspects, &result.explanation.repair, &result.violations}[list];
  if (k < 0 || k >= std::ssize(limits)) return {};
  const NamedLimit& one = limits[k];
  return {one.name.c_str(), one.index, one.is_row, one.is_upper, one.limit, one.value, one.share};
}

int ritzlp_write_iis(ritzlp_problem* problem, const char* path) {
  return guarded(problem, [&] {
    const ModelPart& model = model_of(problem);
    const Solution& solution = result_of(problem).solution;
    with_file(problem, path, [&](auto&&... file) { write_iis(file..., model, solution); });
  });
}

int ritzlp_write_solution(ritzlp_problem* problem, const char* path) {
  return guarded(problem, [&] {
    if (!problem->comm) required(path, "path");
    if (!problem->model || !problem->result) throw InputError("there is no solution to write");
    with_file(problem, path, [&](auto&&... file) {
      write_solution(file..., model_of(problem), result_of(problem).solution);
    });
  });
}

int ritzlp_write_basis(ritzlp_problem* problem, const char* path) {
  return guarded(problem, [&] {
    const ModelPart& model = model_of(problem);
    const Solution& solution = result_of(problem).solution;
    with_file(problem, path, [&](auto&&... file) { write_basis(file..., model, solution); });
  });
}

int ritzlp_read_solution(ritzlp_problem* problem, const char* path) {
  return guarded(problem, [&] {
    problem->result.reset();
    Result result;
    with_file(problem, path,
              [&](auto&&... file) { result.solution = read_solution(file..., model_of(problem)); });
    note_vertex(*problem, result.solution);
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
    const ModelPart& model = model_of(problem);
    if (problem->comm) {
      verdict = with_team(*problem->comm, [&](Team& team) {
        return verify_parts(team, model, solution, tolerance);
      });
    } else {
      verdict = (has_basis(solution) ? verify_basis : verify)(model, solution, tolerance);
    }
    *accepted = verdict.accepted ? 1 : 0;
  });
  return code == RITZLP_OK ? conclude(*problem, code, verdict.reason.c_str()) : code;
}
