#include "cli/arguments.hpp"

#include <sstream>

#include "options/enumerators.hpp"
#include "options/option_table.hpp"
#include "ritzlp/error.hpp"
#include "support/catch.hpp"

namespace ritzlp::cli {
namespace {

using Words = std::vector<std::string>;

template <class Kind = SolveCommand>
Kind parse(const std::string& line) {
  std::istringstream stream(line);
  Words words;
  for (std::string word; stream >> word;) words.push_back(word);
  return std::get<Kind>(parse_arguments(words));
}

std::string refusal(const std::string& line) {
  try {
    parse(line);
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

TEST_CASE("every setting has an option") {
  const Options options =
      parse(
          "m --tol 1e-6 --no-presolve --time-limit 7.5 --max-iterations 010 --preconditioner ccf "
          "--heuristic fontova --basis norm --eta -5 --eta-max=+30 --ritz-beta -1.5 --ritz-gamma 6 "
          "--ritz-c 3 --cg-tol 1e-4 --memory 64 --no-extensions --checkpoint state "
          "--checkpoint-every 0 --no-ritz-values")
          .options;
  CHECK(options.tolerance == 1e-6);
  CHECK_FALSE(options.presolve);
  CHECK(options.time_limit == 7.5);
  CHECK(options.max_iterations == 10);
  CHECK(options.preconditioner == Preconditioner::kCcf);
  CHECK(options.heuristic == Heuristic::kFontova);
  CHECK(options.basis == BasisChoice::kNorm);
  CHECK(options.eta == -5);
  CHECK(options.eta_max == 30);
  CHECK(options.ritz_beta == -1.5);
  CHECK(options.ritz_gamma == 6);
  CHECK(options.ritz_c == 3);
  CHECK(options.cg_tolerance == 1e-4);
  CHECK(options.memory_mb == 64);
  CHECK_FALSE(options.extensions);
  CHECK(options.checkpoint == "state");
  CHECK(options.checkpoint_every == 0);
  CHECK_FALSE(options.ritz_values);
}

// A valid value other than the default.
template <class Value>
std::string another_value(const Value& usual) {
  if constexpr (std::is_enum_v<Value>) {
    return std::string(to_string(usual == Value{} ? last_of(usual) : Value{}));
  } else if constexpr (std::is_same_v<Value, bool>) {
    return usual ? "false" : "true";
  } else {
    return std::is_integral_v<Value> ? "+7" : "0.25";
  }
}

TEST_CASE("a row's flag and its name set the same member, and no other") {
  const Options usual;
  for (const OptionRow& row : kOptionTable) {
    std::string text;
    visit_option(usual, row, [&](const auto& field) { text = another_value(field); });
    // The switch that is on by default and has two flags changes only by its second.
    std::string line = row.help_of_negation ? "m --no-" : "m --";
    line += row.flag().substr(2);
    if (!std::holds_alternative<bool Options::*>(row.member)) line.append(" ").append(text);
    const Options by_flag = parse(line).options;
    Options by_name;
    set_option(by_name, row.name, text);
    for (const OptionRow& other : kOptionTable) {
      CAPTURE(line, other.name);
      const auto agree = [&](const Options& options) {
        return std::visit([&](auto member) { return options.*member == by_flag.*member; },
                          other.member);
      };
      CHECK(agree(by_name));
      CHECK(agree(usual) == (&other != &row));
    }
  }
}

TEST_CASE("the preset keeps a crossover, which an audit refuses") {
  CHECK(parse("m --crossover --preset paper").options.crossover);
  CHECK(parse("m --write-basis b --preset paper").options.crossover);
  CHECK(refusal("audit m --crossover").starts_with("unknown option --crossover"));
}

TEST_CASE("options override the preset in either order") {
  for (const char* line : {"m --eta 7 --checkpoint c --extensions --preset paper",
                           "--preset paper m --extensions --checkpoint c --eta 7"}) {
    const Options options = parse(line).options;
    CHECK(options.eta == 7);
    CHECK(options.checkpoint == "c");
    CHECK(options.extensions);
    CHECK(options.eta_max == Options::paper().eta_max);
    CHECK(options.heuristic == Heuristic::kRitz);
  }
}

TEST_CASE("the last of a repeated option counts") {
  CHECK(parse("m --eta 1 --eta 2").options.eta == 2);
}

TEST_CASE("options with one dash go to PETSc with their values") {
  const SolveCommand command = parse("-shift -1e-3 --eta -5 m -ksp_view --quiet -log_view :a.lp");
  CHECK(command.petsc_arguments == Words{"-shift", "-1e-3", "-ksp_view", "-log_view", ":a.lp"});
  CHECK(command.options.eta == -5);
  CHECK(command.model.path == "m");
  CHECK(command.quiet);
}

TEST_CASE("a model may follow a PETSc flag, or two dashes") {
  const SolveCommand command = parse("-ksp_max_it 9 -log_view A.MPS.bz2");
  CHECK(command.model.path == "A.MPS.bz2");
  CHECK(command.petsc_arguments == Words{"-ksp_max_it", "9", "-log_view"});
  CHECK(parse("--quiet -- -odd.mps").model.path == "-odd.mps");
}

TEST_CASE("bad usage is refused with its cause") {
  const std::pair<const char*, const char*> cases[] = {
      {"", "MODEL"},
      {"m other", "other"},
      {"m --tolerance 1", "--tolerance"},
      {"m -tol 1e-6", "two dashes"},
      {"m --json", "needs a value"},
      {"m --json --quiet", "needs a value"},
      {"m --eta 2.5", "2.5"},
      {"m --eta 99999999999", "in range"},
      {"m --tol 1,5", "1,5"},
      {"m --tol nan", "tol"},
      {"m --time-limit -1", "time-limit"},
      {"m --memory 0", "memory must be positive"},
      {"m --cg-tol 1", "cg-tol must lie between 0 and 1"},
      {"m --ritz-beta inf", "ritz-beta must be finite"},
      {"m --max-iterations -1", "max-iterations must not be negative"},
      {"m --heuristic best", "bocanegra"},
      {"m --preset fast", "paper"},
      {"m --maximize --minimize", "exclude"},
      {"verify m", "SOLUTION"},
      {"verify m s --tol 5", "tol"},
      {"generate qap out --nonzeros 10", "qap"},
      {"generate ken out --nonzeros 0", "--nonzeros"},
      {"generate ken out --nonzeros 10 --seed -1", "--seed"},
      {"report a b -o c --label one", "--label"},
  };
  for (const auto& [line, cause] : cases) {
    CAPTURE(line, refusal(line));
    CHECK(refusal(line).find(cause) != std::string::npos);
  }
}

TEST_CASE("audit takes a solve's settings, checks them, and passes on PETSc's") {
  const auto command = parse<AuditCommand>("audit m --eta 7 --max-rows 9 -eps_tol 1e-3 --json r");
  CHECK(command.options.eta == 7);
  CHECK(command.limits.rows == 9);
  CHECK(command.json == "r");
  CHECK(command.petsc_arguments == Words{"-eps_tol", "1e-3"});
  CHECK(refusal("audit m --tol 2").starts_with("tol"));
}

TEST_CASE("each status has its exit code") {
  std::vector<int> codes;
  for (const Status status : enumerators<Status>()) codes.push_back(exit_code(status));
  CHECK(codes == std::vector{0, 0, 0, 1, 3, 3, 3});
}

TEST_CASE("help and version need no model") {
  CHECK(parse<PrintCommand>("--version").text == "ritzlp " RITZLP_VERSION "\n");
  CHECK(parse<PrintCommand>("-h").text.find("--checkpoint") != std::string::npos);
  CHECK(parse<PrintCommand>("generate --help").text.find("--seed") != std::string::npos);
}

}  // namespace
}  // namespace ritzlp::cli
