#include "triangular/supernode.hpp"

#include "sparse/unroll.hpp"
#include "triangular/tile.hpp"

namespace ritzlp {
namespace {

// On more columns BLAS is faster than tiles are.
constexpr Index kWidestBlock = 48;

// Each group of columns takes the update of the earlier ones in the block, and is then factorized.
RITZLP_VECTORIZED void factorize_block(const Trapezoid& t, Index first, Index last,
                                       Index first_negative, const double* gathered,
                                       const PivotFloor& floor) {
  std::array<double, std::size_t{kGroup} * kWidestBlock> rows;
  for (Index c = first; c < last; c += kGroup) {
    with_group(last - c, [&](auto count) {
      std::array<double, count> squares;
      std::copy_n(gathered + c, count, squares.begin());
      for (Index k = first_negative; k < c; ++k) {
        for (int j = 0; j < count && t.sign[k] < 0; ++j) squares[j] += std::pow(*t.at(c + j, k), 2);
      }
      if (c > first) {
        copy_signed_rows<count>(t.at(c, first), t.stride, c - first, t.sign + first, rows.data());
        const TileProduct<count> product{t.at(0, first), t.stride, rows.data(), c - first};
        product.for_each_strip(c, t.height, [&](Index r, int skipped, const auto& strips) {
          for (int j = 0; j < count; ++j) {
            if (skipped == 0) {
              subtract_strip(strips[j], t.at(r, c + j));
            } else {
              for (int i = skipped; i < kStrip; ++i) *t.at(r + i, c + j) -= strips[j][i];
            }
          }
        });
      }
      factorize_group<count>(t.at(c, c), t.height - c, t.stride, t.sign + c, squares.data(), floor);
    });
  }
}

}  // namespace

void factorize_supernode(const Trapezoid& panel, Index width, const double* gathered,
                         const PivotFloor& floor) {
  const auto first_negative =
      static_cast<Index>(std::find(panel.sign, panel.sign + width, -1) - panel.sign);
  panel.factorize(0, width, kWidestBlock, [&](Index first, Index last) {
    factorize_block(panel, first, last, first_negative, gathered, floor);
    return true;
  });
}

}  // namespace ritzlp
