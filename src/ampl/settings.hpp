// The `name=value` words of ritzlp-ampl, and what they ask of the command ritzlp.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ritzlp/options.hpp"

namespace ritzlp::ampl {

struct Keyword {
  std::string name, help;
};

// The options of the record, and a few names that AMPL's users know from other solvers.
std::vector<Keyword> keywords();

class Settings {
 public:
  // Throws InputError for a value that the keyword cannot take.
  void set(const std::string& name, const std::string& value);

  std::vector<std::string> arguments() const;
  std::optional<int> ranks() const;
  // Empty, or the sentence that says what has become of `threads`.
  std::string note() const;

  bool relax = false, warm_start = false, quiet = false;

 private:
  Options options_;
  std::vector<std::string> valued_;  // the arguments that are not switches
  std::optional<int> ranks_, threads_;
  bool is_crossover_given_ = false, is_paper_ = false;
};

}  // namespace ritzlp::ampl
