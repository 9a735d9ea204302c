// The text log of a run. Every line is flushed, so that a batch job's output file can be followed.
#pragma once

#include <cstdio>
#include <functional>
#include <string_view>

#include "report/run.hpp"

namespace ritzlp::report {

class Log {
 public:
  // A quiet log has only the verdict's line.
  Log(std::FILE* stream, bool quiet);
  // `sink` gets each line, with its newline.
  explicit Log(std::function<void(const std::string&)> sink) : sink_(std::move(sink)) {}

  void message(std::string_view text) const;
  void model(const ModelSummary& model) const;
  // `solve_start` is the time between the start of the process and the call of solve().
  void iteration(const IterationRecord& record, double solve_start);
  void verdict(const Result& result) const;
  void explanation(const Result& result) const;
  void phases(const Run& run) const;

 private:
  void write(std::string_view line) const;

  std::function<void(const std::string&)> sink_;
  bool quiet_ = false;
  bool has_heading_ = false;
};

}  // namespace ritzlp::report
