#include "precond/splitting/leverage.hpp"

#include <array>
#include <cmath>

#include "model/random.hpp"
#include "sparse/unroll.hpp"

namespace ritzlp {
namespace {

constexpr int kProbes = 4;
using Probes = std::array<double, kProbes>;

RITZLP_VECTORIZED void sum_squares(const SparseMatrix& a, const Probes* probes, const double* theta,
                                   float* leverage) {
  for (Index j = 0; j < a.columns(); ++j) {
    Probes sum{};
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      for (int k = 0; k < kProbes; ++k) sum[k] += a.value[p] * probes[a.index[p]][k];
    }
    double squares = 0;
    for (const double value : sum) squares += value * value;
    leverage[j] = static_cast<float>(std::min(theta[j] * squares / kProbes, 1e30));
  }
}

}  // namespace

void estimate_leverage(const std::function<void(double*)>& inverse_root, const RowTree& tree,
                       const SparseMatrix& a, std::span<const double> theta, std::uint64_t salt,
                       std::vector<float>& leverage) {
  std::vector<Probes> probes(tree.size());
  std::vector<double> x(tree.size());
  for (int k = 0; k < kProbes; ++k) {
    const std::uint64_t seed = random_bits(salt * kProbes + k, tree.team().rank());
    for (Index i = 0; i < tree.owned(); ++i) {
      // Random signs, with sizes around one so that equal terms cannot cancel exactly.
      const auto bits = static_cast<std::int64_t>(random_bits(seed, i));
      x[i] = std::copysign(0.75, static_cast<double>(bits)) + static_cast<double>(bits) * 0x1p-64;
    }
    tree.clear_ghosts(x.data());
    inverse_root(x.data());
    for (Index i = 0; i < tree.size(); ++i) probes[i][k] = x[i];
  }
  leverage.resize(a.columns());
  sum_squares(a, probes.data(), theta.data(), leverage.data());
  tree.team().count_work(2.0 * static_cast<double>(a.nonzeros() + a.columns()) +
                         16.0 * tree.size());
}

}  // namespace ritzlp
