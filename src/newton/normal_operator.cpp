#include "newton/normal_operator.hpp"

#include <algorithm>

#include "sparse/unroll.hpp"

namespace ritzlp {
namespace {

template <class Run, class Value>
RITZLP_VECTORIZED void add_products(std::span<const Run> runs, const double* theta,
                                    const Index* index, const Value* value,
                                    std::span<const double> diagonal, const double* __restrict x,
                                    double* __restrict y) {
  for (std::size_t i = 0; i < diagonal.size(); ++i) y[i] = diagonal[i] * x[i];
  for (const Run& run : runs) {
    with_length(run.length, [&](auto length) {
      for (Index k = 0; k < run.count; ++k, index += length, value += length) {
        packed_add(index, value, length, *theta++ * packed_dot(index, value, length, x), y);
      }
    });
  }
}

}  // namespace

NormalOperator::NormalOperator(const RowTree& tree, const SparseMatrix& a)
    : tree_(tree),
      a_(a),
      single_(std::all_of(a.value.begin(), a.value.end(),
                          [](double value) { return static_cast<float>(value) == value; })),
      in_(tree.size()),
      out_(tree.size()) {
  std::size_t size = 0;
  for (Index j = 0; j < a.columns(); ++j) size += a.length(j) > 1 ? padded_length(a.length(j)) : 0;
  index_.resize(size);
  single_ ? floats_.resize(size) : doubles_.resize(size);
  theta_.resize(a.columns());

  PetscErrorCode (*product)(Mat, Vec, Vec) = [](Mat mat, Vec x, Vec y) {
    return callback([&] {
      NormalOperator* self = nullptr;
      check(MatShellGetContext(mat, &self));
      self->multiply(VecArray<const double>(x).span(), VecArray<double>(y).span());
    });
  };
  check(MatCreateShell(tree.team().comm(), tree.owned(), tree.owned(), PETSC_DETERMINE,
                       PETSC_DETERMINE, this, mat_.out()));
  check(MatShellSetOperation(mat_, MATOP_MULT, reinterpret_cast<void (*)()>(product)));
  check(MatSetOption(mat_, MAT_SPD, PETSC_TRUE));
  check(PetscObjectSetName(reinterpret_cast<PetscObject>(static_cast<Mat>(mat_)), "A Theta A'"));
}

void NormalOperator::set(std::span<const double> theta, double delta,
                         std::span<const float> leverage, double negligible) {
  diagonal_.assign(tree_.size(), 0.0);
  std::fill_n(diagonal_.begin(), tree_.owned(), delta);
  runs_.clear();
  Offset entries = 0;
  Index columns = 0;
  const auto pack = [&](auto* value) {
    using Value = std::remove_pointer_t<decltype(value)>;
    for (Index j = 0; j < a_.columns(); ++j) {
      const Offset start = a_.start[j];
      const Index own = a_.length(j), length = padded_length(own);
      if (own < 2) {
        if (own == 1) diagonal_[a_.index[start]] += theta[j] * a_.value[start] * a_.value[start];
        continue;
      }
      if (runs_.empty() || runs_.back().length != length) runs_.push_back({length, 0});
      // Written in any case and kept by moving on, since the test cannot be predicted.
      for (Index k = 0; k < own; ++k) {
        index_[entries + k] = a_.index[start + k];
        value[entries + k] = static_cast<Value>(a_.value[start + k]);
      }
      for (Index k = own; k < length; ++k) {
        index_[entries + k] = a_.index[start + k - own];
        value[entries + k] = 0;
      }
      theta_[columns] = theta[j];
      const Index keep = leverage.empty() || leverage[j] >= negligible ? 1 : 0;
      runs_.back().count += keep;
      columns += keep;
      entries += keep * length;
    }
  };
  single_ ? pack(floats_.data()) : pack(doubles_.data());
  work_ = 1.5 * static_cast<double>(entries) + tree_.size();
  tree_.team().count_work(static_cast<double>(a_.nonzeros() + 2 * Offset{a_.columns()}));
}

void NormalOperator::multiply(std::span<const double> x, std::span<double> y) {
  std::copy(x.begin(), x.end(), in_.begin());
  tree_.share_down(in_.data());
  const auto run = [&](const auto* value) {
    add_products(std::span<const Run>(runs_), theta_.data(), index_.data(), value, diagonal_,
                 in_.data(), out_.data());
  };
  single_ ? run(floats_.data()) : run(doubles_.data());
  tree_.sum_up(out_.data());
  std::copy_n(out_.begin(), y.size(), y.begin());
  tree_.team().count_work(work_);
}

}  // namespace ritzlp
