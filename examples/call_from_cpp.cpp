// Builds a model in memory, solves it, and watches the iterations. Runs alone or under mpirun.
#include <cstdio>
#include <ritzlp/solve.hpp>
#include <vector>

namespace {

class Progress : public ritzlp::Observer {
  void on_iteration(const ritzlp::IterationRecord& record) override {
    std::printf("iteration %d: %g\n", record.iteration, record.primal_objective);
  }
};

// A workshop makes desks and shelves from a week's wood and labour.
ritzlp::Model workshop() {
  using ritzlp::kInfinity;
  using Entries = std::vector<ritzlp::Entry>;
  ritzlp::Model model;
  model.sense = ritzlp::Sense::kMaximize;
  const ritzlp::Index wood = model.add_row(-kInfinity, 120, "wood");
  const ritzlp::Index labour = model.add_row(-kInfinity, 90, "labour");
  model.add_column(50, 0, kInfinity, Entries{{wood, 4}, {labour, 2}}, "desks");
  model.add_column(40, 0, kInfinity, Entries{{wood, 2}, {labour, 3}}, "shelves");
  return model;
}

}  // namespace

int main() {
  const ritzlp::Model model = workshop();
  ritzlp::Options options;
  options.time_limit = 60;
  Progress progress;
  const ritzlp::Solution solution =
      ritzlp::solve(model, options, MPI_COMM_WORLD, &progress).solution;
  if (solution.status != ritzlp::Status::kOptimal) return 1;
  if (solution.value.empty()) return 0;  // only rank 0 has the vectors

  std::printf("profit %.2f\n", solution.objective);
  for (ritzlp::Index j = 0; j < model.columns(); ++j) {
    std::printf("make %.2f %s\n", solution.value[j], model.column_name(j).c_str());
  }
  for (ritzlp::Index i = 0; i < model.rows(); ++i) {
    std::printf("a unit of %s is worth %.2f\n", model.row_name(i).c_str(), solution.dual[i]);
  }
}
