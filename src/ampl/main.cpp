// ritzlp-ampl speaks AMPL's solver protocol. It links neither MPI nor PETSc: it hands the model to
// ritzlp as an LP file, which keeps every number exactly and which all ranks can read.
#include <fmt/core.h>

#include <cstdio>
#include <filesystem>
#include <fstream>

#include "ampl/stub.hpp"
#include "io/text/atomic_file.hpp"
#include "io/writers.hpp"
#include "ritzlp/io.hpp"
#include "ritzlp/version.h"
#include "runtime/child_job.hpp"

namespace ritzlp::ampl {
namespace {

namespace fs = std::filesystem;

struct Outcome {
  int code;  // AMPL's solve_result_num, whose hundreds give the kind
  const char* words;
};

Outcome outcome_of(Status status) {
  switch (status) {
    case Status::kOptimal:
      return {0, "optimal solution"};
    case Status::kInfeasible:
      return {200, "infeasible problem"};
    case Status::kUnbounded:
      return {300, "unbounded problem"};
    case Status::kIterationLimit:
      return {400, "iteration limit"};
    case Status::kTimeLimit:
      return {401, "time limit"};
    case Status::kInterrupted:
      return {402, "interrupted"};
    case Status::kNumericalFailure:
      break;
  }
  return {500, "numerical failure"};
}

void relay(std::string_view line) {
  fmt::print("{}\n", line);
  std::fflush(stdout);
}

void answer(Stub& stub, const Solution& solution, const runtime::ScratchFolder& scratch) {
  const auto [code, words] = outcome_of(solution.status);
  std::string message = fmt::format("ritzlp {}: {}", RITZLP_VERSION, words);
  if (code == 0) message += fmt::format("; objective {:.12g}", solution.objective);
  const std::string draft = scratch.file("answer.sol");
  stub.write_solution(draft, solution, code, message);
  write_atomically(stub.solution_path(), [&](std::ostream& file) {
    file << std::ifstream(draft, std::ios::binary).rdbuf();
  });
}

int run(Stub& stub) {
  // A caller reads this file whatever the exit code, so an earlier one must not outlive a failure.
  const fs::path result = fs::absolute(stub.solution_path());
  if (fs::is_regular_file(result)) fs::remove(fs::canonical(result));
  const Settings settings = stub.read_settings();
  Model model = stub.read_model(settings.relax);
  validate(model);
  use_lp_names(model);
  if (!settings.note().empty()) relay(settings.note());

  // Beside the caller's files, it is on a file system that rank 0 is likely to share.
  const runtime::ScratchFolder scratch(result.parent_path());
  const std::string problem = scratch.file("model.lp"), solution = scratch.file("solution.json");
  write_lp(problem, model);
  runtime::Words arguments = settings.arguments();
  arguments.insert(arguments.begin(), {problem, "--solution", solution});
  if (settings.warm_start) {
    Start start = stub.start();
    Solution point;
    point.value = std::move(start.value);
    point.dual = std::move(start.dual);
    arguments.insert(arguments.end(), {"--start", scratch.file("start.json")});
    write_solution(arguments.back(), model, point);
  }
  for (std::string& word : runtime::words_of("RITZLP_OPTIONS"))
    arguments.push_back(std::move(word));

  const int exit_code = runtime::launch_ritzlp(arguments, settings.ranks(), relay);
  if (!fs::exists(solution)) {
    if (exit_code == kBadInput) return kBadInput;  // ritzlp has said why
    throw RuntimeError(fmt::format("ritzlp ended with code {} and left no solution", exit_code));
  }
  // The status is in the file: after another exit code than 0, callers would not read it.
  answer(stub, read_solution(solution, model), scratch);
  return 0;
}

}  // namespace
}  // namespace ritzlp::ampl

int main(int /*argc*/, char** argv) {
  using namespace ritzlp;
  try {
    ampl::Stub stub(argv);
    return ampl::run(stub);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ritzlp-ampl: %s\n", error.what());
    return dynamic_cast<const InputError*>(&error) ? ampl::kBadInput : ampl::kFailure;
  }
}
