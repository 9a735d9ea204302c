// The signs of the pivots of a quasi-definite matrix: positive for a row of A, and negative for a
// linking column.
#pragma once

#include "ritzlp/model.hpp"

namespace ritzlp {

using Sign = signed char;

// Calls visit(begin, end, sign) for each run of equal signs. A null `sign` is positive throughout.
template <class Visit>
void for_each_sign_run(const Sign* sign, Index count, const Visit& visit) {
  if (sign == nullptr) return visit(0, count, 1.0);
  for (Index begin = 0, end = 0; begin < count; begin = end) {
    while (end < count && sign[end] == sign[begin]) ++end;
    visit(begin, end, sign[begin] > 0 ? 1.0 : -1.0);
  }
}

}  // namespace ritzlp
