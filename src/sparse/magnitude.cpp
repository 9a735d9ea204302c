#include "sparse/magnitude.hpp"

#include <cmath>

#include "sparse/unroll.hpp"

namespace ritzlp {
namespace {

RITZLP_VECTORIZED double scan(std::span<const double> values) {
  double largest = 0, zero_unless_wild = 0;
#pragma omp simd reduction(max : largest) reduction(+ : zero_unless_wild)
  for (std::size_t k = 0; k < values.size(); ++k) {  // NOLINT(modernize-loop-convert)
    largest = std::max(largest, std::abs(values[k]));
    zero_unless_wild += 0 * values[k];
  }
  return zero_unless_wild == 0 ? largest : kInfinity;
}

}  // namespace

double largest_magnitude(std::span<const double> values) { return scan(values); }

}  // namespace ritzlp
