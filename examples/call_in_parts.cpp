// Each rank states its own part of a model, and gets back its own part of the solution.
//
// A plant meets a demand of 5 in each period. It makes up to 8, at a cost of 1 in even periods and
// 3 in odd ones, and can store what it makes for 0.5 a period. Each rank has 100 periods.
#include <array>
#include <cstdio>
#include <ritzlp/distributed.hpp>

int main(int argc, char** argv) {
  int rank = 0, ranks = 1;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);

  constexpr ritzlp::Index kPeriods = 100;
  ritzlp::ModelPart part;
  for (ritzlp::Index period = rank * kPeriods; period < (rank + 1) * kPeriods; ++period) {
    part.add_row(5, 5);
    // Entries name their rows by the index in the whole model, so a store can reach the next rank.
    const std::array<ritzlp::Entry, 1> make = {{{period, 1}}};
    const std::array<ritzlp::Entry, 2> store = {
        {{period, -1}, {(period + 1) % (ranks * kPeriods), 1}}};
    part.add_column(period % 2 == 0 ? 1 : 3, 0, 8, make);
    part.add_column(0.5, 0, ritzlp::kInfinity, store);
  }

  const ritzlp::Solution solution = ritzlp::solve_distributed(part).solution;
  const bool solved = solution.status == ritzlp::Status::kOptimal;
  if (solved) {
    std::printf("rank %d makes %.2f in its first period, of a plan that costs %.2f\n", rank,
                solution.value[0], solution.objective);
  }
  MPI_Finalize();
  return solved ? 0 : 1;
}
