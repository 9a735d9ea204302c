// A primal-dual point of a model, or of one rank's part of it.
#pragma once

#include <cstdint>
#include <vector>

namespace ritzlp {

// Values by column and duals by row. Reduced costs are cost - A' y.
struct PrimalDual {
  std::vector<double> x, y;
};

// A ray travels as a point that lies so far out on it that the costs and sides vanish beside it.
// That point's duals are a Farkas ray of the rows, or its values an improving ray of the columns.
enum class Ray : std::uint8_t { kOfRows, kOfColumns };

inline std::vector<double> far_out(std::vector<double> ray) {
  for (double& entry : ray) entry *= 0x1p128;
  return ray;
}

}  // namespace ritzlp
