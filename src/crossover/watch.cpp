#include "crossover/watch.hpp"

#include <fmt/core.h>

namespace ritzlp::crossover {

void Watch::begin(std::string stage) {
  stage_ = std::move(stage);
  steps_ = 0;
  poll();
}

void Watch::count_step() {
  constexpr int kStepsPerPoll = 32;
  if (++steps_ % kStepsPerPoll == 0) poll();
}

void Watch::hold(double entries) {
  // An entry is kept by row and by column, in lists with room to grow, and while it is made.
  constexpr double kBytesAnEntry = 60, kMegabyte = 1 << 20;
  if (kBytesAnEntry * entries > kMegabyte * supervision_.memory_mb) {
    throw Abandoned{fmt::format("the basis's factors need over {:g} MB (see --memory)",
                                supervision_.memory_mb)};
  }
  poll();
}

void Watch::poll() {
  constexpr std::chrono::seconds kBetweenLines(5);
  if (const std::optional<Status> limit = supervision_.stop ? supervision_.stop() : std::nullopt) {
    throw Abandoned{limit == Status::kTimeLimit ? "the time limit was reached"
                                                : "the run was interrupted"};
  }
  if (!supervision_.say || Clock::now() - last_line_ < kBetweenLines) return;
  last_line_ = Clock::now();
  supervision_.say(steps_ > 0 ? fmt::format("{}, {} steps so far", stage_, steps_) : stage_);
}

}  // namespace ritzlp::crossover
