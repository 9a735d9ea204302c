// The functions of ritzlp.h.
#include <array>
#include <cstdio>
#include <new>

#include "capi/convert.hpp"
#include "ritzlp/io.hpp"
#include "ritzlp/solve.hpp"

struct ritzlp_problem {
  std::optional<ritzlp::Model> model;
  std::optional<ritzlp::Result> result;
  std::array<char, 4096> error{};  // fixed, so that running out of memory can be reported too
};

namespace ritzlp::capi {
namespace {

class Callbacks : public Observer {
 public:
  explicit Callbacks(const ritzlp_observer& functions) : functions_(functions) {}

  void on_message(std::string_view text) override {
    if (functions_.on_message) functions_.on_message(std::string(text).c_str(), functions_.context);
  }
  void on_iteration(const IterationRecord& record) override {
    const ritzlp_iteration converted = to_c(record);
    if (functions_.on_iteration) functions_.on_iteration(&converted, functions_.context);
  }
  bool should_stop() override {
    return functions_.should_stop && functions_.should_stop(functions_.context) != 0;
  }

 private:
  ritzlp_observer functions_;
};

// Runs `task`, and turns its exception into a return value and a message.
int guarded(ritzlp_problem* problem, auto task) {
  if (!problem) return RITZLP_INPUT_ERROR;
  const auto outcome = [problem](int code, const char* message) {
    std::snprintf(problem->error.data(), problem->error.size(), "%s", message);
    return code;
  };
  try {
    task();
    return outcome(RITZLP_OK, "");
  } catch (const InputError& error) {
    return outcome(RITZLP_INPUT_ERROR, error.what());
  } catch (const std::bad_alloc&) {
    return outcome(RITZLP_RUNTIME_ERROR, "out of memory");
  } catch (const std::exception& error) {
    return outcome(RITZLP_RUNTIME_ERROR, error.what());
  }
}

int replace_model(ritzlp_problem* problem, const void* source, auto make) {
  return guarded(problem, [&] {
    problem->model.reset();
    problem->result.reset();
    if (!source) throw InputError("the model's source is NULL");
    problem->model = make();
  });
}

// Collective. Without a model on rank 0 the solve must fail, and on every rank; an empty model
// would be solved, so an invalid one stands in.
Result solve_if_loaded(const std::optional<Model>& model, const Options& options, MPI_Comm comm,
                       Observer* observer) {
  Model invalid;
  invalid.cost = {0.0};
  try {
    return solve(model ? *model : invalid, options, comm, observer);
  } catch (const InputError&) {
    int has_mpi = 0, root_has_model = model.has_value();
    MPI_Initialized(&has_mpi);
    if (!has_mpi || comm == MPI_COMM_NULL) throw;
    MPI_Bcast(&root_has_model, 1, MPI_INT, 0, comm);
    if (root_has_model) throw;
    throw InputError("rank 0 has no model");
  }
}

}  // namespace
}  // namespace ritzlp::capi

using namespace ritzlp;
using namespace ritzlp::capi;

ritzlp_problem* ritzlp_create() { return new (std::nothrow) ritzlp_problem; }

void ritzlp_destroy(ritzlp_problem* problem) { delete problem; }

const char* ritzlp_error(const ritzlp_problem* problem) {
  return problem ? problem->error.data() : "the problem is NULL";
}

int ritzlp_set_model(ritzlp_problem* problem, const ritzlp_model* model) {
  return replace_model(problem, model, [&] { return from_c(*model); });
}

int ritzlp_read_model(ritzlp_problem* problem, const char* path, int relax) {
  return replace_model(problem, path, [&] { return read_model(path, {relax != 0, {}}); });
}

int32_t ritzlp_rows(const ritzlp_problem* problem) {
  return problem && problem->model ? problem->model->rows() : 0;
}

int32_t ritzlp_columns(const ritzlp_problem* problem) {
  return problem && problem->model ? problem->model->columns() : 0;
}

ritzlp_options ritzlp_default_options() { return to_c(Options()); }

ritzlp_options ritzlp_paper_options() { return to_c(Options::paper()); }

int ritzlp_solve(ritzlp_problem* problem, const ritzlp_options* options, MPI_Comm comm,
                 const ritzlp_observer* observer) {
  return guarded(problem, [&] {
    problem->result.reset();
    Callbacks callbacks(observer ? *observer : ritzlp_observer{});
    problem->result =
        solve_if_loaded(problem->model, options ? from_c(*options) : Options(), comm, &callbacks);
  });
}

int ritzlp_solve_fortran(ritzlp_problem* problem, const ritzlp_options* options, MPI_Fint comm,
                         const ritzlp_observer* observer) {
  return ritzlp_solve(problem, options, MPI_Comm_f2c(comm), observer);
}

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

int ritzlp_write_solution(ritzlp_problem* problem, const char* path) {
  return guarded(problem, [&] {
    if (!path) throw InputError("the path is NULL");
    if (!problem->model || !problem->result) throw InputError("there is no solution to write");
    write_solution(path, *problem->model, problem->result->solution);
  });
}
