// The size of a vector.
#pragma once

#include <span>

namespace ritzlp {

// NaN counts as infinite.
double largest_magnitude(std::span<const double> values);

}  // namespace ritzlp
