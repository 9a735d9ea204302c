#include "ampl/settings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "options/option_table.hpp"
#include "options/option_text.hpp"
#include "runtime/child_job.hpp"

namespace ritzlp::ampl {
namespace {

struct Alias {
  const char *name, *option;
};
constexpr Alias kAliases[] = {{"iisfind", "iis"},
                              {"maxit", "max_iterations"},
                              {"sens", "ranging"},
                              {"timelim", "time_limit"}};

const bool Options::*switch_of(const OptionRow& row) {
  const auto* member = std::get_if<bool Options::*>(&row.member);
  return member != nullptr ? *member : nullptr;
}

}  // namespace

std::vector<Keyword> keywords() {
  std::vector<Keyword> all = {{"outlev", "0 prints only the status line"},
                              {"preset", "paper: the paper's settings"},
                              {"ranks", "the number of MPI ranks"},
                              {"relax", "1 takes integer variables as continuous"},
                              {"threads", "the same as ranks"},
                              {"warmstart", "1 starts from the file's values and duals"}};
  for (const auto& [name, option] : kAliases) {
    all.push_back({name, fmt::format("the same as {}", option)});
  }
  for (const OptionRow& row : kOptionTable) {
    const char* on = row.flag().starts_with("--no-") ? "0" : "1";
    all.push_back({row.name, switch_of(row) != nullptr ? fmt::format("{}: {}", on, row.help)
                                                       : fmt::format("as {}", row.usage)});
  }
  return all;
}

void Settings::set(const std::string& name, const std::string& value) {
  for (const Alias& alias : kAliases) {
    if (name == alias.name) return set(alias.option, value);
  }
  if (name == "ranks") {
    ranks_ = runtime::to_ranks(name, value);
  } else if (name == "threads") {
    // To other solvers, 0 leaves the choice to them.
    threads_ = value == "0" ? std::nullopt : std::optional(runtime::to_ranks(name, value));
  } else if (name == "outlev") {
    quiet = parse_value<int>(name, value) == 0;
  } else if (name == "relax" || name == "warmstart") {
    (name == "relax" ? relax : warm_start) = parse_value<bool>(name, value);
  } else if (name == "preset") {
    Options checked;
    set_option(checked, name, value);
    is_paper_ = true;
    options_.extensions = checked.extensions;
  } else {
    set_option(options_, name, value);
    is_crossover_given_ = is_crossover_given_ || name == "crossover";
    for (const OptionRow& row : kOptionTable) {
      if (name == row.name && switch_of(row) == nullptr) {
        valued_.push_back(fmt::format("{}={}", row.flag(), value));
      }
    }
  }
}

std::vector<std::string> Settings::arguments() const {
  std::vector<std::string> words = valued_;
  if (is_paper_) words.emplace_back("--preset=paper");
  if (quiet) words.emplace_back("--quiet");
  if (!is_crossover_given_) words.emplace_back("--crossover-if-linear");
  for (const OptionRow& row : kOptionTable) {
    const bool Options::*member = switch_of(row);
    if (member == nullptr) continue;
    if (options_.*member != row.flag().starts_with("--no-")) {
      words.emplace_back(row.flag());
    } else if (row.help_of_negation != nullptr) {
      words.push_back(fmt::format("--no-{}", row.flag().substr(2)));
    }
  }
  return words;
}

std::optional<int> Settings::ranks() const {
  if (ranks_ || threads_) return ranks_ ? ranks_ : threads_;
  return runtime::ranks_of_environment();
}

std::string Settings::note() const {
  return threads_ ? runtime::note_on_threads(*threads_, ranks_) : "";
}

}  // namespace ritzlp::ampl
