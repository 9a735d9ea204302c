// The functions of ritzlp.h that state a problem and solve it.
#include "capi/problem.hpp"

#include "capi/convert.hpp"
#include "comm/with_team.hpp"
#include "model/basis_status.hpp"
#include "ritzlp/io.hpp"
#include "ritzlp/solve.hpp"
#include "solver/verify_parts.hpp"
#include "spread/layout.hpp"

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

int replace_model(ritzlp_problem* problem, const void* source, auto make) {
  return guarded(problem, [&] {
    discard_model(*problem);
    if (!source) throw InputError("the model's source is NULL");
    problem->model = ModelPart{make()};
  });
}

// Collective. Without a model on rank 0 the solve must fail, and on every rank; an empty model
// would be solved, so an invalid one stands in.
Result solve_if_loaded(const std::optional<ModelPart>& model, const Options& options, MPI_Comm comm,
                       Observer* observer) {
  ModelPart invalid;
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

Result solve_part(const ModelPart& part, MPI_Comm of_part, const Options& options, MPI_Comm comm,
                  Observer* observer) {
  int likeness = MPI_UNEQUAL;
  if (comm != MPI_COMM_NULL) MPI_Comm_compare(of_part, comm, &likeness);
  if (likeness != MPI_IDENT && likeness != MPI_CONGRUENT) {
    throw InputError("the communicator is not the one that the parts were given on");
  }
  return solve_distributed(part, options, comm, observer);
}

}  // namespace

void note_vertex(ritzlp_problem& problem, const Solution& solution) {
  const auto on_any_rank = [&](Team& team) { return has_basis(team, solution); };
  problem.is_vertex = problem.comm ? with_team(*problem.comm, on_any_rank) : has_basis(solution);
}

Options options_for(const ritzlp_problem& problem, const ritzlp_options* given) {
  Options options = given ? from_c(*given) : Options();
  for (const auto& [name, value] : problem.settings) set_option(options, name, value);
  options.start = problem.start;
  return options;
}

}  // namespace ritzlp::capi

using namespace ritzlp;
using namespace ritzlp::capi;

const char* ritzlp_version() { return RITZLP_VERSION; }

ritzlp_problem* ritzlp_create() { return new (std::nothrow) ritzlp_problem; }

void ritzlp_destroy(ritzlp_problem* problem) { delete problem; }

const char* ritzlp_error(const ritzlp_problem* problem) {
  return problem ? problem->error.data() : "the problem is NULL";
}

int ritzlp_set_model(ritzlp_problem* problem, const ritzlp_model* model) {
  return replace_model(problem, model, [&] {
    Model copy = copy_of(*model);
    validate(copy);
    return copy;
  });
}

int ritzlp_read_model(ritzlp_problem* problem, const char* path, int relax) {
  return replace_model(problem, path, [&] { return read_model(path, {relax != 0, {}}); });
}

int ritzlp_set_hessian(ritzlp_problem* problem, const int64_t* start, const int32_t* index,
                       const double* value) {
  return guarded(problem, [&] {
    const Index columns = model_of(problem).columns();
    ModelPart& model = problem->model.value();
    problem->result.reset();
    const auto copy = [&] {
      model.hessian = start ? copy_of(columns, start, index, value) : SparseMatrix{};
    };
    try {
      if (!problem->comm) {
        copy();
        return validate(model);
      }
      with_team(*problem->comm, [&](Team& team) {
        team.together(copy);
        validate_parts(team, model);
      });
    } catch (const InputError&) {
      discard_model(*problem);  // without its Q it would be another model
      throw;
    }
  });
}

int32_t ritzlp_rows(const ritzlp_problem* problem) {
  return problem && problem->model ? problem->model->rows() : 0;
}

int32_t ritzlp_columns(const ritzlp_problem* problem) {
  return problem && problem->model ? problem->model->columns() : 0;
}

int ritzlp_write_model(ritzlp_problem* problem, const char* path) {
  return guarded(problem, [&] { write_model(required(path, "path"), whole_model_of(problem)); });
}

ritzlp_options ritzlp_default_options() { return to_c(Options()); }

ritzlp_options ritzlp_paper_options() { return to_c(Options::paper()); }

int ritzlp_set_option(ritzlp_problem* problem, const char* name, const char* value) {
  return guarded(problem, [&] {
    Options trial;
    set_option(trial, required(name, "name"), required(value, "value"));
    std::erase_if(problem->settings, [&](const auto& setting) { return setting.first == name; });
    problem->settings.emplace_back(name, value);
  });
}

int ritzlp_set_start(ritzlp_problem* problem, const double* value, const double* dual) {
  return guarded(problem, [&] {
    problem->start.reset();
    if (!value && !dual) return;
    const Model& model = whole_model_of(problem);
    Start start{model.column_names, model.row_names, {}, {}};
    if (value) start.value.assign(value, value + model.columns());
    if (dual) start.dual.assign(dual, dual + model.rows());
    problem->start = std::make_shared<Start>(std::move(start));
  });
}

int ritzlp_read_start(ritzlp_problem* problem, const char* path) {
  return guarded(problem, [&] {
    problem->start.reset();
    problem->start = std::make_shared<Start>(read_start(required(path, "path")));
  });
}

int ritzlp_solve(ritzlp_problem* problem, const ritzlp_options* options, MPI_Comm comm,
                 const ritzlp_observer* observer) {
  return guarded(problem, [&] {
    problem->result.reset();
    Callbacks callbacks(observer ? *observer : ritzlp_observer{});
    const Options settings = options_for(*problem, options);
    problem->result =
        problem->comm ? solve_part(model_of(problem), *problem->comm, settings, comm, &callbacks)
                      : solve_if_loaded(problem->model, settings, comm, &callbacks);
    note_vertex(*problem, problem->result->solution);
  });
}

int ritzlp_solve_fortran(ritzlp_problem* problem, const ritzlp_options* options, MPI_Fint comm,
                         const ritzlp_observer* observer) {
  return ritzlp_solve(problem, options, MPI_Comm_f2c(comm), observer);
}
