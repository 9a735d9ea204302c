// One run of the command: what the log, the JSON record and the HTML page all describe.
#pragma once

#include <string>
#include <string_view>

#include "ritzlp/model.hpp"
#include "ritzlp/options.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp::report {

// `file` and `name` come from the user, and may hold any bytes.
struct ModelSummary {
  std::string file, name;
  Sense sense = Sense::kMinimize;
  Index rows = 0, columns = 0;
  Offset nonzeros = 0;

  const std::string& title() const { return name.empty() ? file : name; }
};

inline ModelSummary summarize(const std::string& file, const Model& model) {
  return {file, model.name, model.sense, model.rows(), model.columns(), model.matrix.nonzeros()};
}

// Whether the status is an answer, which a check on the model stands behind.
constexpr bool is_proven(Status status) {
  return status == Status::kOptimal || status == Status::kInfeasible ||
         status == Status::kUnbounded;
}

struct Run {
  std::string version;
  ModelSummary model;
  Options options;
  Result result;         // its phases include the command's own; the solution's vectors are unused
  double seconds = 0.0;  // since the process started
};

// The record that docs/command.md describes. A number that is not finite becomes null.
std::string to_json(const Run& run);

// One entry of its list of iterations, on one line.
std::string to_json(IterationRecord record);

// The inverse. Throws InputError, naming `source`, if `text` is not a record.
Run from_json(std::string_view text, std::string_view source);

}  // namespace ritzlp::report
