// The columns of a dense factor L S L', from its diagonal down, and the recursion that leaves most
// of their factorization to BLAS.
#pragma once

#include "sparse/lapack.hpp"
#include "sparse/sign.hpp"

namespace ritzlp {

// Its first entry is on the diagonal. A null `sign` is positive throughout.
struct Trapezoid {
  double* a;
  Index height;
  Offset stride;
  const Sign* sign;

  double* at(Index i, Index j) const { return a + j * stride + i; }
  double sign_of(Index j) const { return sign == nullptr || sign[j] > 0 ? 1 : -1; }

  // Subtracts the finished columns [first, middle) from the columns [middle, last).
  void update(Index first, Index middle, Index last) const {
    const auto lead = static_cast<int>(stride);
    for_each_sign_run(
        sign == nullptr ? sign : sign + first, middle - first,
        [&](Index begin, Index end, double s) {
          const double* top = at(middle, first + begin);
          lapack::subtract_square(last - middle, end - begin, top, at(middle, middle), lead, s);
          if (last == height) return;
          lapack::add_outer(height - last, last - middle, end - begin, -s, at(last, first + begin),
                            top, lead, 1, at(last, middle), lead);
        });
  }

  // Halves the columns [first, last) until at most `widest` are left for block(first, last), which
  // factorizes them. False as soon as that is.
  template <class Block>
  bool factorize(Index first, Index last, Index widest, const Block& block) const {
    if (last - first <= widest) return block(first, last);
    const Index middle = first + (last - first) / 2;
    if (!factorize(first, middle, widest, block)) return false;
    update(first, middle, last);
    return factorize(middle, last, widest, block);
  }
};

}  // namespace ritzlp
