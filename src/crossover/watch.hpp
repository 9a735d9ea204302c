// Keeps a crossover within its limits, and tells of its progress.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "ritzlp/solution.hpp"

namespace ritzlp::crossover {

// Thrown when the work cannot go on. The reason completes a sentence such as "no vertex, because".
struct Abandoned {
  std::string reason;
};

// Either function may be empty.
struct Supervision {
  std::function<std::optional<Status>()> stop;  // polled often; a status ends the work
  std::function<void(const std::string&)> say;
  double memory_mb = kInfinity;  // for the factors of a basis
};

// Its calls throw Abandoned at a limit.
class Watch {
 public:
  explicit Watch(Supervision supervision) : supervision_(std::move(supervision)) {}

  // Names the work that follows, for the lines that are said while it lasts.
  void begin(std::string stage);
  void count_step();
  // Factors with so many entries are held, or are about to be.
  void hold(double entries);

 private:
  using Clock = std::chrono::steady_clock;

  void poll();

  Supervision supervision_;
  std::string stage_;
  std::int64_t steps_ = 0;
  Clock::time_point last_line_ = Clock::now();
};

}  // namespace ritzlp::crossover
