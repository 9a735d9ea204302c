#include "cbc/request.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string_view>

#include "ritzlp/error.hpp"
#include "ritzlp/options.hpp"

namespace ritzlp::cbc {
namespace {

enum class Action {
  // Without a value.
  kMaximize,
  kMinimize,
  kSolve,
  kSolveRelaxation,
  kStop,
  kAmpl,
  kNothing,
  // With one.
  kImport,
  kSolution,
  kBasis,
  kCrossover,
  kPrinting,
  kDirection,
  kSeconds,
  kIterations,
  kPresolve,
  kTolerance,
  kLogLevel,
  kThreads,
  kIgnore,
};

struct Keywords {
  Action action;
  std::string_view spellings;  // each may be cut short anywhere after its '!'
};

constexpr Keywords kKeywords[] = {
    {Action::kMaximize, "max!imize"},
    {Action::kMinimize, "min!imize"},
    {Action::kSolve, "solv!e branch!andcut"},
    {Action::kSolveRelaxation, "initials!olve duals!implex primals!implex either!simplex barr!ier"},
    {Action::kStop, "stop! quit! exit! end! version! help! ?!"},
    {Action::kAmpl, "ampl!"},
    {Action::kNothing, "stat!istics"},
    {Action::kImport, "import!"},
    {Action::kSolution, "solu!tion"},
    {Action::kBasis, "basiso!ut"},
    {Action::kCrossover, "cross!over"},
    {Action::kPrinting, "printi!ngoptions"},
    {Action::kDirection, "direction!"},
    {Action::kSeconds, "sec!onds"},
    {Action::kIterations, "maxit!erations"},
    {Action::kPresolve, "presolve!"},
    {Action::kTolerance, "primalt!olerance dualt!olerance"},
    {Action::kLogLevel, "log!level"},
    {Action::kThreads, "thread!s"},
    // These steer branch and cut or the simplex method, and leave an LP's optimum as it is.
    {Action::kIgnore,
     "ratio!gap allow!ablegap strong!branching gomory!cuts knapsack!cuts probing!cuts "
     "cuts!onoff heur!isticsonoff feas!ibilitypump preprocess! maxn!odes maxso!lutions "
     "integert!olerance mips!tart basisi!n timem!ode randoms!eed randomc!bcseed "
     "scal!ing slog!level dualp!ivot primalp!ivot perturb!ation"},
};

std::string lower_case(std::string text) {
  for (char& letter : text) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return text;
}

std::optional<Action> find_action(std::string_view name) {
  for (auto [action, spellings] : kKeywords) {
    while (!spellings.empty()) {
      std::string full(spellings.substr(0, spellings.find(' ')));
      spellings.remove_prefix(std::min(spellings.size(), full.size() + 1));
      const std::size_t shortest = full.find('!');
      if (name.size() >= shortest && full.erase(shortest, 1).starts_with(name)) return action;
    }
  }
  return std::nullopt;
}

class Interpreter {
 public:
  void apply(Action action, const std::string& name, const std::string& value) {
    switch (action) {
      case Action::kMaximize:
      case Action::kMinimize:
        return set_direction(action == Action::kMaximize ? "max" : "min");
      case Action::kDirection:
        return set_direction(lower_case(value));
      case Action::kSolve:
      case Action::kSolveRelaxation:
        request_.solve = true;
        relax_ = action == Action::kSolveRelaxation;
        return;
      case Action::kAmpl:
        // Pyomo looks for these words, and then writes an LP file instead.
        request_.notes.emplace_back("No match for AMPL: give an MPS or LP file");
        return;
      case Action::kImport:
        if (!request_.model.empty() && request_.model != value) {
          throw InputError(fmt::format("'{}' is no keyword known here, nor the only model", value));
        }
        request_.model = value;
        return;
      case Action::kSolution:
        request_.solution = value == "stdout" ? "/dev/stdout" : value;
        return;
      case Action::kBasis:
        if (value.empty()) throw InputError(name + " needs a value");
        return request_.options.push_back("--write-basis=" +
                                          std::filesystem::absolute(value).string());
      case Action::kCrossover:
        crossover_ = lower_case(value) != "off";
        return;
      case Action::kPrinting:
        request_.print_zeros = lower_case(value) == "all";
        request_.print_rows = request_.print_zeros || lower_case(value) == "rows";
        return;
      case Action::kSeconds:
        // To CBC, -1 means no limit.
        return request_.options.push_back("--time-limit=" +
                                          (value.starts_with('-') ? "inf" : value));
      case Action::kIterations:
        return request_.options.push_back("--max-iterations=" + value);
      case Action::kPresolve:
        presolve_ = lower_case(value) != "off";
        return;
      case Action::kTolerance:
        // CBC's are absolute and bound no gap, so a looser one than ours is not passed on.
        if (const double asked = std::atof(value.c_str()); asked < tolerance_) {
          tolerance_ = asked;
          request_.options.push_back("--tol=" + value);
        }
        return;
      case Action::kLogLevel:
        quiet_ = value == "0";
        return;
      case Action::kThreads:
        // To CBC, the hundreds choose a mode of its search.
        if (const int count = std::atoi(value.c_str()) % 100; count > 0) request_.threads = count;
        return;
      case Action::kIgnore:
        return request_.notes.push_back(fmt::format("Ignoring {}={}", name, value));
      case Action::kStop:
      case Action::kNothing:
        return;
    }
  }

  Request finish() {
    if (request_.solve && request_.model.empty()) throw InputError("no model was given");
    if (!request_.solve && !request_.solution.empty()) {
      throw InputError("a solution was asked for, but no solve");
    }
    if (!sense_.empty()) request_.options.push_back(sense_);
    if (relax_) request_.options.emplace_back("--relax");
    if (!presolve_) request_.options.emplace_back("--no-presolve");
    if (crossover_) request_.options.emplace_back("--crossover-if-linear");
    if (quiet_) request_.options.emplace_back("--quiet");
    return request_;
  }

 private:
  void set_direction(const std::string& direction) {
    if (!direction.starts_with("max") && !direction.starts_with("min")) {
      throw InputError("direction must be maximize or minimize");
    }
    sense_ = direction.starts_with("max") ? "--maximize" : "--minimize";
  }

  Request request_;
  std::string sense_;
  double tolerance_ = Options().tolerance;
  bool relax_ = false, presolve_ = true, crossover_ = true, quiet_ = false;
};

}  // namespace

Request parse_request(const std::vector<std::string>& arguments) {
  Interpreter interpreter;
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    const std::size_t start = std::min(word->find_first_not_of('-'), word->size());
    if (start == word->size()) continue;
    const std::size_t equals = word->find('=');
    const std::string name = word->substr(start, equals - start);
    const std::optional<Action> action = find_action(lower_case(name));
    if (action == Action::kStop) break;
    if (!action) {
      if (start > 0) throw InputError(fmt::format("'{}' is no keyword known here", *word));
      interpreter.apply(Action::kImport, "import", *word);
    } else if (equals != std::string::npos) {
      interpreter.apply(*action, name, word->substr(equals + 1));
    } else if (*action < Action::kImport) {
      interpreter.apply(*action, name, {});
    } else if (word + 1 == arguments.end()) {
      throw InputError(name + " needs a value");
    } else if (action != Action::kImport || !word[1].starts_with('-')) {
      // Older Pyomo repeats -import without a file.
      interpreter.apply(*action, name, *++word);
    }
  }
  return interpreter.finish();
}

}  // namespace ritzlp::cbc
