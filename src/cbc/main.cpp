// ritzlp-cbc stands in for the program cbc. It links neither MPI nor PETSc, so that version probes
// are answered at once; ritzlp does the solving.
#include <fmt/core.h>

#include <cstdio>
#include <filesystem>

#include "cbc/answer.hpp"
#include "cbc/request.hpp"
#include "io/text/atomic_file.hpp"
#include "ritzlp/error.hpp"
#include "runtime/child_job.hpp"

namespace ritzlp::cbc {
namespace {

namespace fs = std::filesystem;

constexpr int kFailure = 1, kBadInput = 2;

// Pyomo takes the first version number that it sees for CBC's, and below 2.10.2 flips signs.
constexpr const char* kBanner =
    "ritzlp-cbc speaks the command line of CBC 2.10.8; the solver is ritzlp " RITZLP_VERSION "\n";
constexpr const char* kUsage =
    "Usage: ritzlp-cbc MODEL [max] [sec S] solve [printingOptions all] [solution FILE]\n"
    "RITZLP_RANKS, RITZLP_LAUNCHER and RITZLP_OPTIONS direct the run; see 'man ritzlp'.\n";

// Returns the folder for ritzlp's own solution. Beside the caller's, it is on a file system that
// rank 0 is likely to share.
fs::path prepare_output(const Request& request, const runtime::Words& options) {
  if (request.solution.empty() || request.solution.starts_with("/dev/std")) {
    return fs::temp_directory_path();
  }
  std::error_code ignored;
  if (fs::equivalent(request.solution, request.model, ignored)) {
    throw InputError(request.solution + ": writing there would overwrite the model");
  }
  for (const std::string& word : options) {
    const std::string value = word.starts_with("--") ? word.substr(word.find('=') + 1) : word;
    if (fs::is_regular_file(value, ignored) && fs::equivalent(request.solution, value, ignored)) {
      throw InputError(request.solution +
                       ": writing there would overwrite a file of RITZLP_OPTIONS");
    }
  }
  require_writable(request.solution);
  // linopy reads this file whatever the exit code, so an earlier run's must not outlive a failure.
  if (fs::is_regular_file(request.solution)) fs::remove(fs::canonical(request.solution));
  if (fs::exists(request.solution)) return fs::temp_directory_path();  // a device or a pipe
  return fs::absolute(request.solution).parent_path();
}

// Callers parse the log, so a prefix keeps ritzlp's lines from looking like CBC's.
void relay(std::string_view line) {
  fmt::print("ritzlp | {}\n", line);
  if (line.starts_with("Maximizing ")) {
    // Pyomo learns the sense from these words alone.
    fmt::print("CoinLpIO::readLp(): Maximization problem reformulated as minimization\n");
  }
  std::fflush(stdout);
}

int run(const Request& request) {
  fmt::print("{}", kBanner);
  for (const std::string& note : request.notes) fmt::print("{}\n", note);
  if (!request.solve) {
    fmt::print("{}", kUsage);
    return 0;
  }
  const runtime::Words options = runtime::words_of("RITZLP_OPTIONS");
  const runtime::ScratchFolder scratch(prepare_output(request, options));
  const std::string solution = scratch.file("solution.json");
  std::vector<std::string> arguments = {fs::absolute(request.model), "--solution", solution};
  arguments.insert(arguments.end(), request.options.begin(), request.options.end());
  arguments.insert(arguments.end(), options.begin(), options.end());
  const std::optional<int> ranks = runtime::ranks_of_environment();
  if (request.threads) relay(runtime::note_on_threads(*request.threads, ranks));
  const int exit_code = runtime::launch_ritzlp(arguments, ranks ? ranks : request.threads, relay);
  if (!fs::exists(solution)) {
    if (exit_code == kBadInput) return kBadInput;  // ritzlp has said why
    throw RuntimeError(fmt::format("ritzlp ended with code {} and left no solution", exit_code));
  }

  // Like CBC, this ends with 0 whatever the status: PuLP reads no solution after another code.
  const Answer answer = read_answer(solution);
  fmt::print("{}", closing_lines(answer.solution));
  std::fflush(stdout);
  if (!request.solution.empty()) {
    write_atomically(request.solution,
                     [&](std::ostream& file) { write_solution_file(file, answer, request); });
  }
  return 0;
}

}  // namespace
}  // namespace ritzlp::cbc

int main(int argc, char** argv) {
  using namespace ritzlp;
  try {
    return cbc::run(cbc::parse_request({argv + 1, argv + argc}));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ritzlp-cbc: %s\n", error.what());
    return dynamic_cast<const InputError*>(&error) ? cbc::kBadInput : cbc::kFailure;
  }
}
