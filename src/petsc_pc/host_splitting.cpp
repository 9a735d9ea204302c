#include "petsc_pc/host_splitting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/matrix.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {

HostSplitting::HostSplitting(Mat a)
    : team_(PetscObjectComm(reinterpret_cast<PetscObject>(a))),
      matrix_(distribute_matrix(team_, transpose(join_on_root(team_, local_rows(team_, a))))),
      rows_(matrix_, a),
      columns_(input_vector(a), matrix_.global_column),
      splitting_(matrix_.tree, matrix_.a),
      theta_(matrix_.columns()) {
  check(MatGetLocalSize(a, &host_rows_, &host_columns_));
}

void HostSplitting::set_weights(Vec theta, double delta) {
  team_.together([&] {
    const VecArray<const double> given(theta);
    if (std::ssize(given.span()) != host_columns_) {
      throw InputError("theta must be distributed as the columns of A are");
    }
    if (!std::ranges::all_of(given.span(), [](double v) { return v >= 0 && std::isfinite(v); })) {
      throw InputError("theta must be finite and not negative");
    }
    if (!(delta > 0 && std::isfinite(delta))) throw InputError("delta must be finite and positive");
  });
  columns_.read(theta, theta_.data());
  delta_ = delta;
}

void HostSplitting::set_up(Mat normal, BasisChoice choice, double large) {
  team_.together([&] {
    if (delta_ == 0) throw InputError("call ritzlp_splitting_set_weights first");
    PetscInt rows = 0;
    check(MatGetLocalSize(normal, &rows, nullptr));
    if (rows != host_rows_) throw InputError("the operator's rows must be distributed as A's are");
  });
  if (choice == BasisChoice::kNorm) {
    splitting_.choose_by_norm(theta_, delta_);
  } else {
    splitting_.update(theta_, delta_, large);
  }
}

std::string HostSplitting::describe() {
  const auto [nonzeros, artificial] =
      team_.reduced(std::array{static_cast<double>(splitting_.nonzeros()),
                               static_cast<double>(std::ranges::count(splitting_.artificial(), 1))},
                    MPI_SUM);
  return fmt::format("{:.0f} nonzeros in the factors, {:.0f} artificial columns, {} exchanges",
                     nonzeros, artificial, splitting_.exchanges());
}

}  // namespace ritzlp
