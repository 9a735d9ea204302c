// Usage: build/tests/bench_rewrites REWRITE[,REWRITE...] MODEL...
// Solves each model as it is and after each rewrite, and prints a line for each solve. It ends with
// the geometric means of iterations, counted work and CPU time over those of the plain solves, and
// fails if an answer has changed. The rewrites are those of kRewrites below, or "none".
#include "support/rewrites.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <ctime>
#include <map>
#include <string>

#include "ritzlp/io.hpp"
#include "ritzlp/solve.hpp"

namespace ritzlp::testing {
namespace {

// What is solved, and the answer that it should have.
struct Task {
  Model model;
  Options options;
  Status status = Status::kOptimal;
  double unit = 1, constant = 0;  // its objective is the plain one times `unit`, plus `constant`
  double accuracy = 1e-6;
};

using Rewrite = void (*)(Task& task, double objective);

const std::map<std::string, Rewrite> kRewrites = {
    {"far-bounds", [](Task& task, double) { write_infinity_as(1e12, task.model); }},
    {"small-costs", [](Task& task, double) { multiply_costs(task.unit = 1e-6, task.model); }},
    {"small-sides", [](Task& task, double) { multiply_limits(task.unit = 1e-8, task.model); }},
    {"large-sides", [](Task& task, double) { multiply_limits(task.unit = 1e6, task.model); }},
    {"constant", [](Task& task, double) { task.model.offset += task.constant = 1e10; }},
    {"slacks", [](Task& task, double) { add_slacks(1e10, task.model); }},
    {"noise",
     [](Task& task, double) {
       PlantedRandom random(1);
       scatter_noise(1e-16, task.model, random);
     }},
    {"cap",
     [](Task& task, double objective) {
       const double better = task.model.sense == Sense::kMaximize ? 0.05 : -0.05;
       cap_objective(objective + better * std::abs(objective), task.model);
       task.status = Status::kInfeasible;
     }},
    {"loose",
     [](Task& task, double) {
       task.options.tolerance = 1e-5;
       task.accuracy = 1e-3;
     }},
};

struct Run {
  Status status;
  double objective;
  std::array<double, 3> effort;  // iterations, counted work and CPU seconds
};

Run run(const Task& task) {
  const std::clock_t start = std::clock();
  const Result result = solve(task.model, task.options);
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  return {result.solution.status,
          (result.solution.objective - task.constant) / task.unit,
          {1.0 * result.ipm_iterations, result.ranks.front().work, seconds}};
}

void print(const std::string& path, const std::string& rewrite, const Run& found, bool right) {
  fmt::print("{}\t{}\t{}\t{:.12g}\t{}\t{:.4g}\t{:.3f}{}\n", path.substr(path.rfind('/') + 1),
             rewrite, to_string(found.status), found.objective, found.effort[0], found.effort[1],
             found.effort[2], right ? "" : "\tCHANGED");
  std::fflush(stdout);
}

bool keeps_answer(const Task& task, const Run& plain, const Run& found) {
  // A large constant leaves the objective few digits.
  const double allowed = task.accuracy * (1 + std::abs(plain.objective)) + 1e-15 * task.constant;
  return found.status == task.status && (task.status != Status::kOptimal ||
                                         std::abs(found.objective - plain.objective) <= allowed);
}

int compare(const std::string& wanted, std::span<char*> paths) {
  std::map<std::string, std::array<double, 4>> sums;  // of the ratios' logarithms, and their count
  int changed = 0;
  for (const char* path : paths) {
    Task given{read_model(path, {.relax = true, .warn = {}}), {}};
    const Run plain = run(given);
    print(path, "none", plain, true);
    given.status = plain.status;
    for (const auto& [name, rewrite] : kRewrites) {
      if (("," + wanted + ",").find("," + name + ",") == std::string::npos) continue;
      Task task = given;
      rewrite(task, plain.objective);
      const Run found = run(task);
      const bool right = keeps_answer(task, plain, found);
      print(path, name, found, right);
      changed += right ? 0 : 1;
      if (std::min(plain.effort[0], found.effort[0]) == 0) continue;
      for (int k = 0; k < 3; ++k) sums[name][k] += std::log(found.effort[k] / plain.effort[k]);
      ++sums[name][3];
    }
  }
  for (const auto& [name, sum] : sums) {
    fmt::print("# {}: iterations {:.2f}, work {:.2f}, time {:.2f}\n", name,
               std::exp(sum[0] / sum[3]), std::exp(sum[1] / sum[3]), std::exp(sum[2] / sum[3]));
  }
  fmt::print("# {} answers changed\n", changed);
  return changed == 0 ? 0 : 1;
}

}  // namespace
}  // namespace ritzlp::testing

int main(int count, char** words) try {
  if (count < 3) throw ritzlp::InputError("usage: bench_rewrites REWRITE[,REWRITE...] MODEL...");
  return ritzlp::testing::compare(words[1], std::span(words, count).subspan(2));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
