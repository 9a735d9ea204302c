// The sizes up to which an audit takes seconds or minutes.
#pragma once

#include "ritzlp/model.hpp"

namespace ritzlp::audit {

struct Limits {
  Index rows = 5000;       // of the model as read
  Index dense_rows = 300;  // of the operator, for the full spectrum
};

// The full spectrum keeps four square arrays of this order, 800 MB in all.
inline constexpr Index kMostDenseRows = 5000;

}  // namespace ritzlp::audit
