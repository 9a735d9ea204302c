// Usage: build/tests/bench_kernels complete|incomplete MODEL
// Times the kernels of an iteration under that kind of CCF, on one rank. It sets the bytes that
// each must stream beside the bandwidth of main memory, and its arithmetic beside the best of BLAS.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <functional>
#include <numeric>

#include "ipm/step_length.hpp"
#include "model/random.hpp"
#include "newton/preconditioning.hpp"
#include "precond/complete/complete_factor.hpp"
#include "reduce/reduction.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {
namespace {

class Bench {
 public:
  explicit Bench(Team& team) : team_(team), words_(std::size_t{1} << 26, 1) {
    bandwidth_ =
        8.0 * static_cast<double>(words_.size()) / median_seconds([&] { read(words_.size()); });
    constexpr int kSize = 1000;
    std::vector<double> a(std::size_t{kSize} * kSize, 1.0), c = a;
    peak_ =
        2.0 * kSize * kSize * kSize / median_seconds([&] {
          lapack::add_outer(kSize, kSize, kSize, 1, a.data(), a.data(), kSize, 0, c.data(), kSize);
        });
    fmt::print("Main memory: {:.0f} GB/s. BLAS: {:.0f} GFlop/s.\n\n", bandwidth_ / 1e9,
               peak_ / 1e9);
    fmt::print("| kernel | MB | ms | of bandwidth | of peak |\n|---|--:|--:|--:|--:|\n");
  }

  void report(const char* name, double bytes, double products, const std::function<void()>& task) {
    const double seconds = median_seconds(task);
    fmt::print("| {} | {:.0f} | {:.2g} | {:.0f}% | {} |\n", name, bytes / 1e6, seconds * 1e3,
               100 * bytes / seconds / bandwidth_,
               products > 0 ? fmt::format("{:.0f}%", 200 * products / seconds / peak_) : "");
  }

 private:
  void read(std::size_t count) {
    sink_ = sum_at_once(static_cast<Index>(count / 4), [words = words_.data(), count](Index k) {
      return (words[k] + words[k + count / 4]) + (words[k + count / 2] + words[k + count / 4 * 3]);
    });
  }

  // In a solve, other kernels run between two calls of one. So each starts with other data cached.
  double median_seconds(const std::function<void()>& task) {
    std::array<double, 15> times{};
    for (double& time : times) {
      read(words_.size() / 8);
      const double start = team_.profile().seconds();
      task();
      time = team_.profile().seconds() - start;
    }
    std::ranges::sort(times);
    return times[times.size() / 2];
  }

  Team& team_;
  std::vector<double> words_;
  volatile double sink_ = 0;
  double bandwidth_ = 0, peak_ = 0;
};

void report_solve(Bench& bench, const char* name, const Shell& shell, Index rows,
                  double bytes_an_entry) {
  std::vector<double> x(rows);
  bench.report(name, 2 * bytes_an_entry * static_cast<double>(shell.nonzeros()) + 16.0 * rows, 0,
               [&] {
                 std::ranges::fill(x, 1.0);
                 shell.apply(x.data());
               });
}

void report_complete(Bench& bench, KktSystem& system) {
  const SymmetricMatrix& matrix = system.assemble();
  CompleteFactor factor(system.lp.tree, matrix.lower, system.lp.linking.signs());
  const std::array triangles{&matrix.lower};
  const Index rows = system.lp.tree.size();
  std::vector<Index> order(rows);
  std::iota(order.begin(), order.end(), 0);
  const FactorSize size = factor_size(eliminate(symmetric_graph(triangles), order, rows).count);
  bench.report("Factorization", 8 * (size.entries + static_cast<double>(matrix.lower.nonzeros())),
               size.products, [&] { factor.factorize(matrix, 1e-15); });
  report_solve(bench, "Solve with the factor", factor, rows, 8);
}

void report_incomplete(Bench& bench, const DistributedLp& lp, std::span<const double> theta) {
  for (const Preconditioner kind : {Preconditioner::kCcf, Preconditioner::kSplitting}) {
    Options options;
    options.preconditioner = kind;
    Preconditioning setup(lp, options, ritz);
    for (int round = 0; round < 3; ++round) setup.update(theta, 1);
    const Shell& shell = setup.method()->pc().shell();
    if (kind == Preconditioner::kSplitting) {
      return report_solve(bench, "Solve with the basis", shell, lp.tree.size(), 12);
    }
    const auto entries = static_cast<double>(setup.system().term().lower.nonzeros());
    bench.report("Factorization",
                 12 * (entries + static_cast<double>(lp.nonzeros())) +
                     8 * static_cast<double>(shell.nonzeros()),
                 0, [&] { setup.update(theta, 1); });
    report_solve(bench, "Solve with the factor", shell, lp.tree.size(), 8);
  }
}

void report_passes(Bench& bench, const DistributedLp& lp) {
  Iterate point(lp), direction(lp), correction(lp);
  std::ranges::fill(point.primal, 1.0);
  std::ranges::fill(point.dual, 1.0);
  std::vector<double> residual(lp.tree.size());
  const double vectors = 16.0 * (lp.columns() + lp.tree.size());
  bench.report("Products with A and its transpose",
               24.0 * static_cast<double>(lp.nonzeros()) + vectors, 0, [&] {
                 lp.subtract_product(lp.b, point.x(), residual);
                 lp.transposed_product(point.y.data(), direction.x());
               });
  bench.report("Passes over vectors", 14 * 8.0 * point.pairs(), 0, [&] {
    best_blend(lp.team(), point, direction, correction, 0, 1);
    complementarity_after(lp.team(), point, correction, {1, 1});
    longest_steps(lp.team(), point, direction);
  });
}

void run(bool is_complete, const char* path) {
  ensure_petsc();
  Team team(MPI_COMM_SELF);
  const Model model = read_model(path, {.relax = true, .warn = {}});
  const SpreadModel spread(team, model);
  Reduction reduction(spread, model, {});
  if (!reduction.has_form()) throw InputError("presolve has overflowed");
  const DistributedLp lp = reduction.distribute();
  // Weights over six decades, as in the middle of a run.
  std::vector<double> theta(lp.columns());
  for (Index j = 0; j < lp.columns(); ++j) {
    theta[j] = std::pow(10, static_cast<double>(random_bits(1, j) % 6000) / 1000);
  }
  Bench bench(team);
  if (is_complete) {
    KktSystem system(lp, {});
    system.update(theta, 1);
    report_complete(bench, system);
  } else {
    report_incomplete(bench, lp, theta);
  }
  report_passes(bench, lp);
}

}  // namespace
}  // namespace ritzlp

int main(int argc, char** argv) {
  try {
    const std::string_view kind = argc == 3 ? argv[1] : "";
    if (kind != "complete" && kind != "incomplete") {
      throw ritzlp::InputError("usage: bench_kernels complete|incomplete MODEL");
    }
    ritzlp::run(kind == "complete", argv[2]);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
