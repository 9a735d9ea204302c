#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <array>
#include <charconv>
#include <cmath>

#include "cli/petsc_arguments.hpp"
#include "model/enumerators.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::cli {
namespace {

using Words = std::vector<std::string>;

// Stricter than CLI11's conversions, which take "010" as 8 and "-1" as an unsigned number.
template <class Number>
Number to_number(const std::string& option, const std::string& text) {
  const char* end = text.data() + text.size();
  Number number{};
  const auto [stop, error] = std::from_chars(text.data() + text.starts_with('+'), end, number);
  if (error == std::errc() && stop == end) return number;
  const char* expected = std::is_integral_v<Number> ? "a whole number in range" : "a number";
  throw InputError(fmt::format("{}: '{}' is not {}", option, text, expected));
}

// A CLI11 application that speaks in our types and exceptions.
class Parser {
 public:
  Parser(const std::string& name, const std::string& summary) : app_(summary, name) {
    app_.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    app_.get_formatter()->column_width(28);
  }

  CLI::App& app() { return app_; }
  // The heading in --help of the options that follow.
  void group(const std::string& heading) { app_.option_defaults()->group(heading); }

  CLI::Option* value(const std::string& name, const std::string& placeholder,
                     const std::string& help, const std::function<void(const std::string&)>& set) {
    return app_.add_option_function(name, set, help)->type_name(placeholder);
  }

  CLI::Option* file(const std::string& name, std::string& path, const std::string& help) {
    return value(name, name.starts_with('-') ? "FILE" : "", help,
                 [name, &path](const std::string& text) {
                   if (text.empty()) throw InputError(name + ": the file name is empty");
                   path = text;
                 });
  }

  void flag(const std::string& name, const std::string& help, const std::function<void()>& set) {
    app_.add_flag_callback(name, set, help);
  }

  template <class Number>
  void number(const std::string& name, const char* placeholder, Number& target, std::string help) {
    if (std::isfinite(static_cast<double>(target))) help += fmt::format(" [{}]", target);
    value(name, placeholder, help,
          [name, &target](const std::string& text) { target = to_number<Number>(name, text); });
  }

  void number(const std::string& name, const char* placeholder, std::optional<double>& target,
              const std::string& help) {
    value(name, placeholder, help,
          [name, &target](const std::string& text) { target = to_number<double>(name, text); });
  }

  template <class Enum>
  void choice(const std::string& name, Enum& target) {
    std::string names;
    for (const Enum each : enumerators<Enum>()) {
      names += fmt::format("{}{}", names.empty() ? "" : ", ", to_string(each));
    }
    value(name, "NAME", fmt::format("{} [{}]", names, to_string(target)),
          [=, &target](const std::string& text) {
            for (const Enum each : enumerators<Enum>()) {
              target = each;
              if (to_string(each) == text) return;
            }
            throw InputError(fmt::format("{}: '{}' is not one of {}", name, text, names));
          });
  }

  OptionKind kind_of(const std::string& name) const {
    const CLI::Option* option = app_.get_option_no_throw(name);
    if (!option) return OptionKind::kUnknown;
    return option->get_items_expected_max() > 0 ? OptionKind::kValued : OptionKind::kFlag;
  }

  // Sets the targets, in the order in which their options were declared. Returns the answer to
  // --help or --version instead, if one of them is among `words`.
  std::optional<PrintCommand> parse(Words words) {
    std::reverse(words.begin(), words.end());
    app_.allow_extras();
    const auto refuse = [&](const std::string& cause) {
      return InputError(fmt::format("{}; see '{} --help'", cause, app_.get_name()));
    };
    const auto refuse_extras = [&] {
      for (const std::string& extra : app_.remaining()) {
        if (extra == "--") continue;
        throw refuse((extra.starts_with('-') ? "unknown option " : "unexpected argument ") + extra);
      }
    };
    try {
      app_.parse(words);
    } catch (const CLI::CallForHelp&) {
      return PrintCommand{app_.help()};
    } catch (const CLI::CallForVersion& version) {
      return PrintCommand{version.what() + std::string("\n")};
    } catch (const CLI::ParseError& error) {
      refuse_extras();
      throw refuse(error.what());
    }
    refuse_extras();
    return std::nullopt;
  }

 private:
  CLI::App app_;
};

Family to_family(const std::string& text) {
  const auto* name = std::find(kFamilyNames.begin(), kFamilyNames.end(), text);
  if (name == kFamilyNames.end())
    throw InputError("FAMILY must be ken, pds or energy, not " + text);
  return static_cast<Family>(name - kFamilyNames.begin());
}

std::int64_t to_nonzeros(const std::string& text) {
  constexpr double kLargestExact = 9e15;
  const auto size = to_number<double>("--nonzeros", text);
  if (!(size >= 1 && size <= kLargestExact)) throw InputError("--nonzeros is out of range");
  return static_cast<std::int64_t>(size);
}

constexpr const char* kSizeHelp = "about this many; 1e6 is allowed";
constexpr const char* kSeedHelp = "the same seed gives the same model";

// With --generate there is no MODEL, so a later positional argument moves up.
void declare_source(Parser& parser, const Words& words, ModelSource& model) {
  const auto end = std::find(words.begin(), words.end(), "--");
  if (std::none_of(words.begin(), end, [](const std::string& word) {
        return word == "--generate" || word.starts_with("--generate=");
      })) {
    parser.file("MODEL", model.path, "MPS or CPLEX LP, perhaps compressed; - is stdin")->required();
  }
  parser.group("Model");
  const auto recipe = [&model]() -> Recipe& {
    return model.recipe ? *model.recipe : model.recipe.emplace();
  };
  CLI::Option* family =
      parser.value("--generate", "FAMILY", "in place of MODEL, make a ken, pds or energy model",
                   [=](const std::string& text) { recipe().family = to_family(text); });
  CLI::Option* size = parser.value("--nonzeros", "N", kSizeHelp, [=](const std::string& text) {
    recipe().nonzeros = to_nonzeros(text);
  });
  CLI::Option* seed = parser.value("--seed", "N", kSeedHelp, [=](const std::string& text) {
    recipe().seed = to_number<std::uint64_t>("--seed", text);
  });
  family->needs(size);
  size->needs(family);
  seed->needs(family);
}

void declare_model(Parser& parser, const Words& words, ModelSource& model) {
  declare_source(parser, words, model);
  parser.flag("--relax", "take integer columns as continuous", [&] { model.relax = true; });
  parser.flag("--minimize", "minimize, whatever the file says",
              [&] { model.sense = Sense::kMinimize; });
  parser.flag("--maximize", "maximize, whatever the file says", [&] {
    if (model.sense) throw InputError("--minimize and --maximize exclude each other");
    model.sense = Sense::kMaximize;
  });
}

void declare_method(Parser& parser, Options& options) {
  parser.group("Method");
  // Declared before every other setting, so that those override it.
  parser.value("--preset", "paper", "the paper's settings; other options override them",
               [&](const std::string& text) {
                 if (text != "paper") throw InputError("--preset: the only preset is 'paper'");
                 options = Options::paper();
               });
  parser.number("--tol", "X", options.tolerance, "relative residuals and gap");
  parser.flag("--no-presolve", "solve the model as it is", [&] { options.presolve = false; });
  parser.choice("--preconditioner", options.preconditioner);
  parser.choice("--heuristic", options.heuristic);
  parser.choice("--basis", options.basis);
  parser.number("--eta", "N", options.eta, "CCF's starting fill; may be negative");
  parser.number("--eta-max", "N", options.eta_max, "its cap under bocanegra and fontova");
  parser.number("--cg-tol", "X", options.cg_tolerance, "CG's relative residual [adaptive]");
  parser.number("--ritz-beta", "X", options.ritz_beta, "ritz: act when kappa > 10^beta");
  parser.number("--ritz-gamma", "X", options.ritz_gamma, "ritz: switch when kappa > c 10^gamma");
  parser.number("--ritz-c", "X", options.ritz_c, "ritz: that c");
  parser.flag("--no-ritz-values",
              "withhold the Ritz values from ritz-cost, to measure what they are worth",
              [&] { options.ritz_values = false; });
  parser.flag("--extensions", "use what the paper does not have, also under the preset",
              [&] { options.extensions = true; });
  parser.flag("--no-extensions", "use only what the paper has",
              [&] { options.extensions = false; });
}

void declare_limits(Parser& parser, Options& options) {
  parser.group("Limits");
  parser.number("--time-limit", "SECONDS", options.time_limit, "counted from the process's start");
  parser.number("--max-iterations", "N", options.max_iterations, "interior-point iterations");
  parser.number("--memory", "MB", options.memory_mb, "for CCF's factor on each rank, in ritz-cost");
  parser.flag("--all-ranks", "use every rank for every step, however small the model",
              [&] { options.all_ranks = true; });
  parser.file("--checkpoint", options.checkpoint, "save state there, and resume from it");
  parser.number("--checkpoint-every", "S", options.checkpoint_every, "seconds between saves");
}

// Adds the options that every solving command has, and then does as Parser::parse().
std::optional<PrintCommand> parse_solving(Parser& parser, const Words& words,
                                          SolvingCommand& command) {
  declare_method(parser, command.options);
  declare_limits(parser, command.options);
  SplitArguments split =
      split_arguments(words, [&](const std::string& name) { return parser.kind_of(name); });
  if (auto print = parser.parse(split.ours)) return print;
  validate(command.options);
  command.petsc_arguments = std::move(split.petsc);
  return std::nullopt;
}

Command parse_audit(Parser& parser, const Words& words) {
  AuditCommand command;
  audit::Limits& limits = command.limits;
  parser.file("--json", command.json, "the record of the run, with the findings");
  parser.number("--max-rows", "N", limits.rows, "refuse a model with more rows");
  parser.number("--dense-rows", "N", limits.dense_rows, "LAPACK's full spectrum up to this order");
  declare_model(parser, words, command.model);
  if (auto print = parse_solving(parser, words, command)) return *print;
  if (limits.rows < 0) throw InputError("--max-rows must not be negative");
  if (limits.dense_rows < 0 || limits.dense_rows > audit::kMostDenseRows) {
    throw InputError(fmt::format("--dense-rows must lie between 0 and {}", audit::kMostDenseRows));
  }
  return command;
}

void declare_ranks(Parser& parser, MpiIfNeeded& command) {
  parser.flag("--all-ranks", "share the work among the ranks, under any launcher",
              [&] { command.all_ranks = true; });
}

Command parse_verify(Parser& parser, const Words& words) {
  VerifyCommand command;
  parser.number("--tol", "X", command.tolerance, "relative residuals and gap");
  declare_ranks(parser, command);
  declare_model(parser, words, command.model);
  parser.file("SOLUTION", command.solution, "a JSON file from --solution")->required();
  if (auto print = parser.parse(words)) return *print;
  Options options;
  options.tolerance = command.tolerance;
  validate(options);
  return command;
}

Command parse_generate(Parser& parser, const Words& words) {
  GenerateCommand command;
  Recipe& recipe = command.recipe;
  const auto set_family = [&](const std::string& text) { recipe.family = to_family(text); };
  const auto set_size = [&](const std::string& text) { recipe.nonzeros = to_nonzeros(text); };
  parser.value("FAMILY", "", "ken or pds (flows), or energy (expansion)", set_family)->required();
  parser.file("OUTPUT", command.output, "the MPS file to write")->required();
  parser.value("--nonzeros", "N", kSizeHelp, set_size)->required();
  parser.number("--seed", "N", recipe.seed, kSeedHelp);
  declare_ranks(parser, command);
  if (auto print = parser.parse(words)) return *print;
  return command;
}

Command parse_report(Parser& parser, const Words& words) {
  ReportCommand command;
  const auto many = [&](const char* name, Words& target, const char* help) {
    return parser.app()
        .add_option(name, target, help)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  };
  many("RECORD", command.records, "files from --json")->type_name("")->required();
  parser.file("-o,--output", command.output, "the page; or, if named .svg, one figure")->required();
  many("--label", command.labels, "a run's name; give one for each record, or none")
      ->allow_extra_args(false);
  if (auto print = parser.parse(words)) return *print;
  if (!command.labels.empty() && command.labels.size() != command.records.size()) {
    throw InputError("give one --label for each record, or none");
  }
  return command;
}

struct Subcommand {
  const char* name;
  const char* summary;
  Command (*parse)(Parser&, const Words&);
};

constexpr std::array kSubcommands = {
    Subcommand{"verify", "Check a solution or certificate against its model.", parse_verify},
    Subcommand{"generate", "Write a feasible flow or energy model of any size.", parse_generate},
    Subcommand{"report", "Plot one or more runs from their --json records.", parse_report},
    Subcommand{"audit", "Check a solve's Ritz values against SLEPc and LAPACK.", parse_audit},
};

std::string footer() {
  std::string text = "Subcommands, each with its own --help:\n";
  for (const Subcommand& each : kSubcommands) {
    text += fmt::format("  {:<26}{}\n", each.name, each.summary);
  }
  return text +
         "\nOptions with one dash, such as -log_view, go to PETSc.\n"
         "Exit codes: 0 proven answer, 1 failure, 2 bad input or usage, 3 limit or signal.";
}

Command parse_solve(const Words& words) {
  SolveCommand command;
  Parser parser("ritzlp", "Solve a linear program, on one process or under mpirun.");
  parser.app().set_version_flag("--version", "ritzlp " RITZLP_VERSION);
  parser.app().footer(footer());
  declare_model(parser, words, command.model);
  parser.file("--start", command.start, "begin from a JSON solution of this or a similar model");
  parser.group("Output");
  parser.file("--solution", command.solution, ".json: primal and dual; .sol: 'name value' lines");
  bool crossover = false;  // set last, as the preset replaces all options
  parser.flag("--crossover", "end at an optimal vertex", [&] { crossover = true; });
  parser.file("--write-basis", command.basis, "its basis, in MPS format; implies --crossover");
  parser.file("--json", command.json, "the record of the run");
  parser.file("--report", command.report, "an HTML page with plots");
  parser.flag("--quiet", "print only the status line", [&] { command.quiet = true; });
  if (auto print = parse_solving(parser, words, command)) return *print;
  command.options.crossover = crossover || !command.basis.empty();
  return command;
}

}  // namespace

Command parse_arguments(const Words& arguments) {
  for (const Subcommand& each : kSubcommands) {
    if (arguments.empty() || arguments.front() != each.name) continue;
    Parser parser(std::string("ritzlp ") + each.name, each.summary);
    return each.parse(parser, {arguments.begin() + 1, arguments.end()});
  }
  return parse_solve(arguments);
}

}  // namespace ritzlp::cli
