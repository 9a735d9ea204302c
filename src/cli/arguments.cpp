#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <array>
#include <cmath>

#include "cli/petsc_arguments.hpp"
#include "options/option_table.hpp"
#include "options/option_text.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::cli {
namespace {

using Words = std::vector<std::string>;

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

  CLI::Option* flag(const std::string& name, const std::string& help,
                    const std::function<void()>& set) {
    return app_.add_flag_callback(name, set, help);
  }

  // A number or an enumerator. Its help shows the value that `target` has now, as the default.
  template <class Value>
  void setting(const std::string& name, const std::string& placeholder, Value& target,
               std::string help) {
    if constexpr (std::is_enum_v<Value>) {
      help +=
          fmt::format("{}{} [{}]", help.empty() ? "" : ": ", spellings<Value>(), to_string(target));
    } else if constexpr (std::is_arithmetic_v<Value>) {
      if (std::isfinite(static_cast<double>(target))) help += fmt::format(" [{}]", target);
    }
    value(name, placeholder, help,
          [name, &target](const std::string& text) { target = parse_value<Value>(name, text); });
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
  const auto size = parse_value<double>("--nonzeros", text);
  if (!(size >= 1 && size <= kLargestExact)) throw InputError("--nonzeros is out of range");
  return static_cast<std::int64_t>(size);
}

constexpr const char* kSizeHelp = "about this many; 1e6 is allowed";
constexpr const char* kQuadraticHelp = "add quadratic costs";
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
    recipe().seed = parse_value<std::uint64_t>("--seed", text);
  });
  parser.flag("--quadratic", kQuadraticHelp, [=] { recipe().is_quadratic = true; })->needs(family);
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

void declare_option(Parser& parser, const OptionRow& row, Options& options) {
  const std::string flag(row.flag());
  visit_option(options, row, [&]<class Value>(Value& field) {
    if constexpr (std::is_same_v<Value, bool>) {
      parser.flag(flag, row.help, [&field, on = !flag.starts_with("--no-")] { field = on; });
      if (!row.help_of_negation) return;
      parser.flag(fmt::format("--no-{}", flag.substr(2)), row.help_of_negation,
                  [&field] { field = false; });
    } else if constexpr (std::is_same_v<Value, std::string>) {
      parser.file(flag, field, row.help);
    } else {
      parser.setting(flag, std::string(row.placeholder()), field, row.help);
    }
  });
}

const char* heading_of(OptionGroup group) {
  if (group == OptionGroup::kMethod) return "Method";
  return group == OptionGroup::kLimits ? "Limits" : "Output";
}

// Adds the table's options of these groups, and then does as Parser::parse().
std::optional<PrintCommand> parse_solving(Parser& parser, const Words& words,
                                          SolvingCommand& command,
                                          std::initializer_list<OptionGroup> groups) {
  parser.group(heading_of(OptionGroup::kMethod));
  // Declared before every other setting, so that those override it.
  parser.value("--preset", "paper", "the paper's settings; other options override them",
               [&](const std::string& text) { command.options = parse_preset("--preset", text); });
  for (const OptionGroup group : groups) {
    parser.group(heading_of(group));
    for (const OptionRow& row : kOptionTable) {
      if (row.group == group) declare_option(parser, row, command.options);
    }
  }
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
  parser.setting("--max-rows", "N", limits.rows, "refuse a model with more rows");
  parser.setting("--dense-rows", "N", limits.dense_rows, "LAPACK's full spectrum up to this order");
  declare_model(parser, words, command.model);
  const auto groups = {OptionGroup::kMethod, OptionGroup::kLimits};
  if (auto print = parse_solving(parser, words, command, groups)) return *print;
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
  parser.setting("--tol", "X", command.tolerance, "relative residuals and gap");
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
  parser.setting("--seed", "N", recipe.seed, kSeedHelp);
  parser.flag("--quadratic", kQuadraticHelp, [&] { recipe.is_quadratic = true; });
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
  Parser parser("ritzlp",
                "Solve a linear or convex quadratic program, on one process or under mpirun.");
  parser.app().set_version_flag("--version", "ritzlp " RITZLP_VERSION);
  parser.app().footer(footer());
  declare_model(parser, words, command.model);
  parser.file("--start", command.start,
              "begin from a JSON solution or a basis of this or a similar model");
  parser.group("Output");
  parser.file("--solution", command.solution, ".json: primal and dual; .sol: 'name value' lines");
  parser.file("--write-basis", command.basis, "an MPS basis file; implies --crossover");
  parser.file("--iis", command.iis, "an irreducible infeasible subset, as MPS or .lp");
  parser.file("--json", command.json, "the record of the run");
  parser.file("--report", command.report, "an HTML page with plots");
  parser.flag("--crossover-if-linear", "--crossover, unless the objective is quadratic",
              [&] { command.vertex_if_linear = true; });
  parser.flag("--quiet", "print only the status line", [&] { command.quiet = true; });
  const auto groups = {OptionGroup::kMethod, OptionGroup::kLimits, OptionGroup::kOutput};
  if (auto print = parse_solving(parser, words, command, groups)) return *print;
  if (!command.basis.empty()) command.options.crossover = true;
  if (!command.iis.empty()) command.options.iis = true;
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
