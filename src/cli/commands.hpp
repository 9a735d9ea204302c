// What a command line can ask for. A new subcommand is a struct with its run() here, a member of
// Command, and a line of kSubcommands in arguments.cpp.
//
// run() returns the exit code, or throws InputError or RuntimeError for main() to report.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "audit/limits.hpp"
#include "generate/generate.hpp"
#include "report/run.hpp"
#include "ritzlp/options.hpp"

namespace ritzlp::cli {

enum ExitCode { kProven = 0, kFailure = 1, kBadInput = 2, kUnfinished = 3 };

constexpr ExitCode exit_code(Status status) {
  if (report::is_proven(status)) return kProven;
  return status == Status::kNumericalFailure ? kFailure : kUnfinished;
}

// The arguments of generate().
struct Recipe {
  Family family = Family::kKen;
  std::int64_t nonzeros = 0;
  std::uint64_t seed = 1;
  bool is_quadratic = false;
};

// A model's file or its recipe, and how to take it.
struct ModelSource {
  std::string path{};
  std::optional<Recipe> recipe{};
  bool relax = false;
  std::optional<Sense> sense{};  // overrides the model's
};

// What the commands that call solve() share.
struct SolvingCommand {
  static constexpr bool kCollective = true;  // runs on every rank; the others on the first only
  ModelSource model;
  Options options;
  std::string json;  // an output; like the others, empty if not wanted
  std::vector<std::string> petsc_arguments;
};

struct SolveCommand : SolvingCommand {
  std::string start;  // an input; empty if there is none
  std::string solution, basis, iis, report;
  bool quiet = false, vertex_if_linear = false;
};

struct AuditCommand : SolvingCommand {
  audit::Limits limits;
};

// The two commands that start MPI only if they are sure to run on several ranks, or are told so.
struct MpiIfNeeded {
  static constexpr bool kCollective = true;
  bool all_ranks = false;
};

struct VerifyCommand : MpiIfNeeded {
  ModelSource model;
  std::string solution;
  double tolerance = Options().tolerance;
};

struct GenerateCommand : MpiIfNeeded {
  Recipe recipe;
  std::string output;
};

struct ReportCommand {
  static constexpr bool kCollective = false;
  std::vector<std::string> records, labels;
  std::string output;
};

// --help or --version.
struct PrintCommand {
  static constexpr bool kCollective = false;
  std::string text;
};

using Command = std::variant<SolveCommand, AuditCommand, VerifyCommand, GenerateCommand,
                             ReportCommand, PrintCommand>;

int run(const SolveCommand& command);
int run(const AuditCommand& command);
int run(const VerifyCommand& command);
int run(const GenerateCommand& command);
int run(const ReportCommand& command);
int run(const PrintCommand& command);

}  // namespace ritzlp::cli
