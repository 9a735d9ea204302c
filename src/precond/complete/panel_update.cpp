#include "precond/complete/panel_update.hpp"

#include "precond/complete/supernodes.hpp"
#include "sparse/unroll.hpp"
#include "triangular/tile.hpp"

namespace ritzlp {
namespace {

template <int kCount>
inline void subtract_group(const PanelRows& panel, const UpdateTarget& target, Index c, double* b) {
  copy_signed_rows<kCount>(panel.l + c, panel.stride, panel.width, panel.sign, b);
  std::array<double*, kCount> column;
  for (int j = 0; j < kCount; ++j) column[j] = target.column(c + j);
  const TileProduct<kCount> product{panel.l, panel.stride, b, panel.width};
  product.for_each_strip(c, panel.rows, [&](Index r, int skipped, const auto& strips) {
    const auto subtract_row = [&](int i) {
      const Index place = target.place[r + i - target.begin];
#pragma GCC unroll 4
      for (int j = 0; j < kCount; ++j) column[j][place] -= strips[j][i];
    };
    if (skipped > 0) {
      if (skipped < 2) subtract_row(1);
      if (skipped < 3) subtract_row(2);
      return subtract_row(3);
    }
    const Index* place = target.place + (r - target.begin);
    if (place[kStrip - 1] - place[0] == kStrip - 1) {
#pragma GCC unroll 4
      for (int j = 0; j < kCount; ++j) subtract_strip(strips[j], column[j] + place[0]);
    } else {
#pragma GCC unroll 4
      for (int i = 0; i < kStrip; ++i) subtract_row(i);
    }
  });
}

template <int kWidth, class Below>
inline void eliminate_shape(const SmallPanels& panels, Below below, const Sign* sign,
                            const std::uint32_t* target, double* values, double* gathered,
                            const PivotFloor& floor) {
  const Index height = kWidth + below;
  double* l = panels.l;
  const Index* rows = panels.rows + kWidth;
  for (Index s = 0, first = panels.first_column; s < panels.count; ++s) {
    factorize_group<kWidth>(l, height, height, sign + first, gathered + first, floor);
    gather_squares({l + kWidth, kWidth, below, height, sign + first}, rows, gathered);
    std::array<std::array<double, kMostBelowSmall>, kWidth> own;
    for (int k = 0; k < kWidth; ++k) std::copy_n(l + k * height + kWidth, below, own[k].begin());
    for (Index c = 0; c < below; ++c) {
      std::array<double, kWidth> scale;
      for (int k = 0; k < kWidth; ++k) scale[k] = sign[first + k] * own[k][c];
      for (Index r = c; r < below; ++r) {
        double entry = values[*target];
        for (int k = 0; k < kWidth; ++k) entry -= scale[k] * own[k][r];
        values[*target++] = entry;
      }
    }
    first += kWidth;
    l += kWidth * height;
    rows += height;
  }
}

RITZLP_VECTORIZED void subtract_groups(const PanelRows& panel, const UpdateTarget& target) {
  std::array<double, std::size_t{kGroup} * kWidestPanel> b;
  for (Index c = target.begin; c < target.end; c += kGroup) {
    with_group(target.end - c,
               [&](auto count) { subtract_group<count>(panel, target, c, b.data()); });
  }
}

RITZLP_VECTORIZED void add_runs(const double* __restrict source, const Index* __restrict place,
                                Index count, double* __restrict target) {
  constexpr Index kRun = 8;
  Index r = 0;
  for (; r + kRun <= count; r += kRun) {
    if (place[r + kRun - 1] - place[r] == kRun - 1) {
      double* run = target + place[r];
#pragma omp simd
      for (Index k = 0; k < kRun; ++k) run[k] += source[r + k];
    } else {
      for (Index k = 0; k < kRun; ++k) target[place[r + k]] += source[r + k];
    }
  }
  for (; r < count; ++r) target[place[r]] += source[r];
}

RITZLP_VECTORIZED void eliminate_any_shape(const SmallPanels& panels, const Sign* sign,
                                           const std::uint32_t* target, double* values,
                                           double* gathered, const PivotFloor& floor) {
  with_group(panels.width, [&](auto width) {
    with_length(panels.height - width, [&](auto below) {
      eliminate_shape<width>(panels, below, sign, target, values, gathered, floor);
    });
  });
}

}  // namespace

void subtract_in_tiles(const PanelRows& panel, const UpdateTarget& target) {
  subtract_groups(panel, target);
}

void add_at(const double* source, const Index* place, Index count, double* target) {
  add_runs(source, place, count, target);
}

void eliminate_small(const SmallPanels& panels, const Sign* sign, const std::uint32_t* target,
                     double* values, double* gathered, const PivotFloor& floor) {
  eliminate_any_shape(panels, sign, target, values, gathered, floor);
}

}  // namespace ritzlp
