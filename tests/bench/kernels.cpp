// Usage: build/tests/bench_kernels MODEL
// Times CG's three kernels on one rank, and sets the bytes that they stream beside the bandwidth of
// a plain sum over an array of the same size, and of one far beyond the caches.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <functional>
#include <numeric>

#include "model/random.hpp"
#include "newton/preconditioning.hpp"
#include "reduce/reduction.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {
namespace {

double median_seconds(Team& team, int repeats, const std::function<void()>& task) {
  std::vector<double> times(repeats);
  for (double& time : times) {
    const double start = team.profile().seconds();
    task();
    time = team.profile().seconds() - start;
  }
  std::sort(times.begin(), times.end());
  return times[repeats / 2];
}

RITZLP_VECTORIZED std::uint64_t sum(const std::vector<std::uint64_t>& words) {
  return std::accumulate(words.begin(), words.end(), std::uint64_t{0});
}

double read_bandwidth(Team& team, double bytes) {
  const std::vector<std::uint64_t> words(static_cast<std::size_t>(bytes / 8) + 1, 1);
  volatile std::uint64_t sink = 0;
  return bytes / median_seconds(team, 11, [&] { sink = sum(words); });
}

void run(const char* path) {
  ensure_petsc();
  Team team(MPI_COMM_SELF);
  const Model model = read_model(path);
  const SpreadModel spread(team, model);
  Reduction reduction(spread, model, true, true);
  if (!reduction.has_form()) throw InputError("presolve has overflowed");
  const DistributedLp lp = distribute(team, std::move(reduction.form()));
  const Index rows = lp.tree.size();
  // Weights over six decades, as in the middle of a run.
  std::vector<double> theta(lp.columns());
  for (Index j = 0; j < lp.columns(); ++j) {
    theta[j] = std::pow(10, static_cast<double>(random_bits(1, j) % 6000) / 1000);
  }

  const std::vector<double> input(rows, 1.0);
  std::vector<double> output(rows);
  const auto report = [&](const char* name, double matrix_bytes,
                          const std::function<void()>& task) {
    const double bytes = matrix_bytes + 2 * 8.0 * rows, seconds = median_seconds(team, 101, task);
    fmt::print("| {} | {:.1f} | {:.2f} | {:.1f} | {:.1f} |\n", name, bytes / 1e6, seconds * 1e3,
               bytes / seconds / 1e9, read_bandwidth(team, bytes) / 1e9);
  };
  const auto report_shell = [&](const char* name, const Shell& shell, double bytes_an_entry) {
    report(name, 2 * bytes_an_entry * static_cast<double>(shell.nonzeros()), [&] {
      output = input;
      shell.apply(output.data());
    });
  };
  fmt::print(
      "| kernel | MB | ms | GB/s | GB/s of a sum over as many bytes |\n|---|--:|--:|--:|--:|\n");

  NormalMatrix normal(lp.a);
  normal.assemble(theta);
  PackedSymmetric product(normal.matrix().lower);
  product.assign(normal.matrix());
  report("M, assembled", 12.0 * static_cast<double>(normal.matrix().lower.nonzeros()) + 12.0 * rows,
         [&] { product.multiply(input.data(), output.data()); });

  for (const Preconditioner kind : {Preconditioner::kCcf, Preconditioner::kSplitting}) {
    Options options;
    options.preconditioner = kind;
    Preconditioning setup(lp, options, ritz);
    for (int round = 0; round < 3; ++round) setup.update(theta, 1);
    const bool ccf = kind == Preconditioner::kCcf;
    report_shell(ccf ? "CCF" : "Splitting", setup.method()->pc().shell(), ccf ? 8 : 12);
  }
  fmt::print("\nMain memory: {:.1f} GB/s\n", read_bandwidth(team, 1e9) / 1e9);
}

}  // namespace
}  // namespace ritzlp

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw ritzlp::InputError("usage: bench_kernels MODEL");
    ritzlp::run(argv[1]);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
