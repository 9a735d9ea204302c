#include "cli/allocation.hpp"
#include "cli/arguments.hpp"
#include "cli/failure.hpp"
#include "cli/launcher.hpp"
#include "cli/process.hpp"

int main(int argc, char** argv) {
  using namespace ritzlp::cli;
  prepare_process();
  tune_allocation();
  // Where MPI never starts, a spare copy ends with 0: at any other code the launcher could kill
  // rank 0 before it has spoken. The job still ends with rank 0's code.
  const bool spare = is_spare_copy();
  try {
    const auto run_once = [spare](const auto& command) {
      return spare && !command.kCollective ? 0 : run(command);
    };
    exit_now(std::visit(run_once, parse_arguments({argv + 1, argv + argc})));
  } catch (const std::exception&) {
    const int code = report_failure(!spare);
    exit_now(spare ? 0 : code);
  }
}
