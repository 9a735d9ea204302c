// ritzlp._core, the compiled part of the Python package. ritzlp/_core.pyi lists its functions.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "checkpoint/file.hpp"
#include "checkpoint/hash.hpp"
#include "explain/listing.hpp"
#include "io/text/atomic_file.hpp"
#include "model/basis_status.hpp"
#include "options/named_fields.hpp"
#include "python/from_file.hpp"
#include "python/runtime.hpp"
#include "python/solve.hpp"
#include "report/log.hpp"
#include "report/page.hpp"
#include "ritzlp/basis.hpp"
#include "ritzlp/io.hpp"
#include "runtime/child_job.hpp"
#include "runtime/launcher.hpp"

namespace ritzlp::python {
namespace {

// Makes `Error` arrive in Python as a new subclass of `base`.
template <class Error>
void define_error(nb::module_& module, const std::string& name, PyObject* base) {
  PyObject* type = PyErr_NewException(("ritzlp." + name).c_str(), base, nullptr);
  module.attr(name.c_str()) = nb::handle(type);
  nb::register_exception_translator(
      [](const std::exception_ptr& thrown, void* target) {
        try {
          std::rethrow_exception(thrown);
        } catch (const Error& error) {
          PyErr_SetObject(static_cast<PyObject*>(target), to_python(error.what()).ptr());
        }
      },
      type);
}

Model valid_model(const nb::dict& fields) {
  Model model = to_model(fields);
  validate(model);
  return model;
}

nb::tuple read_with_warnings(const nb::bytes& path, bool relax) {
  const std::string file = to_text(path);
  std::vector<std::string> texts;
  Model model;
  {
    const nb::gil_scoped_release unlocked;
    model = read_model(file, {relax, [&](const std::string& text) { texts.push_back(text); }});
  }
  nb::list warnings;
  for (const std::string& text : texts) warnings.append(to_python(text));
  return nb::make_tuple(to_python(std::move(model)), warnings);
}

nb::tuple check(const nb::dict& model, const nb::dict& fields, double tolerance) {
  const Solution solution = to_solution(fields);
  const Verdict verdict =
      (has_basis(solution) ? verify_basis : verify)(valid_model(model), solution, tolerance);
  return nb::make_tuple(verdict.accepted, to_python(verdict.reason), verdict.primal_residual,
                        verdict.dual_residual, verdict.gap, verdict.largest_violation);
}

void define_files(nb::module_& module) {
  module.def("read_model", read_with_warnings);
  module.def("has_text_of", [](const nb::bytes& path, std::size_t bytes) {
    return has_text_of(to_text(path), bytes);
  });
  module.def("read_start",
             [](const nb::bytes& path) { return to_python(read_start(to_text(path))); });
  module.def("write_model", [](const nb::bytes& path, const nb::dict& model) {
    write_model(to_text(path), valid_model(model));
  });
  const auto writing = [](auto write) {
    return [write](const nb::bytes& path, const nb::dict& model, const nb::dict& solution) {
      write(to_text(path), valid_model(model), to_solution(solution));
    };
  };
  module.def("write_solution", writing(write_solution));
  module.def("write_basis", writing(write_basis));
  module.def("write_iis", writing(write_iis));
  module.def("report", [](const std::string& record) {
    const report::Run run = report::from_json(record, "the record");
    const report::LabelledRun labelled{run.model.title(), run};
    return to_python(report::to_page({&labelled, 1}));
  });
}

void define_checkpoints(nb::module_& module) {
  module.def("model_hash",
             [](const nb::dict& model) { return checkpoint::hash_of(valid_model(model)); });
  module.def("checkpoint_owner", [](const nb::bytes& path) {
    const auto state = checkpoint::read(to_text(path), [](auto&&...) {});
    return state ? std::optional(state->model_hash) : std::nullopt;
  });
  module.def("write_file", [](const nb::bytes& path, const nb::bytes& contents) {
    write_atomically(to_text(path), [&](std::ostream& file) {
      file << std::string_view(contents.c_str(), contents.size());
    });
  });
}

// Explanations pass inside records.
void define_explaining(nb::module_& module) {
  module.def("explain", [](const nb::dict& model, const nb::dict& solution, double tolerance) {
    report::Run run;
    run.result.explanation = explain_proof(valid_model(model), to_solution(solution), tolerance);
    return to_python(report::to_json(run));
  });
  module.def("describe", [](const std::string& record) {
    std::string text;
    report::Log([&](const std::string& line) {
      text += line;
    }).explanation(report::from_json(record, "the record").result);
    return to_python(text);
  });
}

// As bytes, since the environment need not be UTF-8.
nb::tuple plan_launch(int ranks) {
  const runtime::Launch launch =
      ranks > 1 ? runtime::plan_launch(ranks) : runtime::plan_lone_process();
  const auto bytes = [](const std::string& text) { return nb::bytes(text.data(), text.size()); };
  nb::list launcher;
  for (const std::string& word : launch.launcher) launcher.append(bytes(word));
  nb::dict environment;
  for (const auto& [name, value] : launch.environment) environment[bytes(name)] = bytes(value);
  return nb::make_tuple(launcher, environment);
}

// Communicators pass as their Fortran handles, which every MPI keeps in an integer.
void define_runtime(nb::module_& module) {
  module.def("can_solve_alone", can_solve_alone);
  module.def("mpi_library", mpi_library);
  module.def("plan_launch", plan_launch);
  module.def("note_on_threads", runtime::note_on_threads, nb::arg(), nb::arg().none());
  module.def("own_communicator", [] {
    start_mpi();
    return MPI_Comm_c2f(MPI_COMM_SELF);
  });
  module.def("join_job", [] {
    start_mpi();
    int rank = 0, ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    return nb::make_tuple(MPI_Comm_c2f(MPI_COMM_WORLD), rank, ranks);
  });
}

void define_solving(nb::module_& module) {
  module.def("option_names", [] {
    std::vector<std::string> names{"preset"};
    Options options;
    visit_options(options, [&](const char* name, const auto&) { names.emplace_back(name); });
    return names;
  });
  module.def("check_options", [](const nb::dict& settings) { to_options(settings); });
  module.def("verify", check);
  module.def(
      "solve",
      [](const nb::object& model, const nb::dict& settings, const nb::object& start, MPI_Fint comm,
         const nb::object& write, const nb::object& should_stop, const nb::object& callback) {
        const Request request{settings, start, MPI_Comm_f2c(comm), write, should_stop, callback};
        if (nb::isinstance<nb::tuple>(model)) {
          return solve_file(to_text(nb::cast<nb::bytes>(model[0])), nb::cast<bool>(model[1]),
                            request);
        }
        const ModelPart part{model.is_none() ? Model() : to_model(nb::cast<nb::dict>(model))};
        return to_answer(solve_watched(part, request));
      },
      nb::arg().none(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none(), nb::arg().none(),
      nb::arg().none());
}

}  // namespace
}  // namespace ritzlp::python

NB_MODULE(_core, module) {
  using namespace ritzlp::python;
  module.attr("version") = RITZLP_VERSION;
  define_error<ritzlp::InputError>(module, "InputError", PyExc_ValueError);
  define_error<ritzlp::RuntimeError>(module, "SolverError", PyExc_RuntimeError);
  define_files(module);
  define_checkpoints(module);
  define_explaining(module);
  define_runtime(module);
  define_solving(module);
}
