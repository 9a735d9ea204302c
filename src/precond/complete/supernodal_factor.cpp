#include "precond/complete/supernodal_factor.hpp"

#include <algorithm>
#include <utility>

#include "sparse/lapack.hpp"
#include "sparse/sort.hpp"
#include "sparse/unroll.hpp"

namespace ritzlp {
namespace {

// An update of at most this many rows would spend more on finding its places than on using them.
constexpr Index kShortUpdate = 64;
// Up to this width a panel's update is computed entry by entry, straight into its targets.
constexpr Index kNarrow = 4;
// A wider one's is computed in tiles of columns, of about this many entries, which stay in cache.
constexpr Index kTileEntries = 1 << 15, kFewestTileColumns = 24, kMostTileColumns = 96;

Index tallest(const Panels& panels) {
  Index height = 0;
  for (Index s = 0; s < panels.count(); ++s) height = std::max(height, panels.height(s));
  return height;
}

Offset work_size(const Panels& panels) { return Offset{kMostTileColumns} * tallest(panels); }

// Subtracts the rows from c on of kCount columns of L S L' from c on, for an L of kWidth columns.
// They share the loads of a row. The few entries above the diagonal go where nothing is read.
template <int kWidth, int kCount>
void subtract_columns(const double* l, Offset stride, const Sign* sign, Index c, Index rows,
                      const Index* __restrict place, double* panel, Offset height) {
  std::array<std::array<double, kCount>, kWidth> scale;
  std::array<double*, kCount> target;
  for (int j = 0; j < kCount; ++j) {
    target[j] = panel + place[j] * height;
    for (int k = 0; k < kWidth; ++k) scale[k][j] = sign[k] * l[k * stride + c + j];
  }
  for (Index r = c; r < rows; ++r) {
    std::array<double, kCount> sum;
#pragma omp simd
    for (int j = 0; j < kCount; ++j) sum[j] = scale[0][j] * l[r];
    for (int k = 1; k < kWidth; ++k) {
#pragma omp simd
      for (int j = 0; j < kCount; ++j) sum[j] += scale[k][j] * l[k * stride + r];
    }
    const Index i = place[r - c];
    for (int j = 0; j < kCount; ++j) target[j][i] -= sum[j];
  }
}

// Adds `source` to the listed places of `target`, which ascend.
RITZLP_VECTORIZED void add_at(const double* __restrict source, const Index* __restrict place,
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

}  // namespace

SupernodalFactor::SupernodalFactor(const Supernodes& supernodes, const SparseMatrix& pattern,
                                   std::span<const Sign> sign)
    : panels_(supernodes.panels),
      order_(supernodes.order),
      definite_(sign.empty()),
      sign_(order_.size(), 1),
      panel_of_(order_.size()),
      value_start_(1, 0),
      places_(tallest(panels_)),
      work_(work_size(panels_)) {
  for (std::size_t k = 0; k < sign.size(); ++k) sign_[k] = sign[order_[k]];
  for (Index s = 0; s < panels_.count(); ++s) {
    std::fill_n(panel_of_.begin() + panels_.first[s], panels_.width(s), s);
    value_start_.push_back(value_start_.back() + panels_.values(s, s + 1));
  }
  value_.resize(value_start_.back());

  const std::vector<Index> place = inverse_permutation(order_);
  entry_at_.reserve(pattern.nonzeros());
  for (Index j = 0; j < pattern.columns(); ++j) {
    for (Offset p = pattern.start[j]; p < pattern.start[j + 1]; ++p) {
      const auto [column, row] = std::minmax(place[j], place[pattern.index[p]]);
      const Index s = panel_of_[column];
      const auto rows = panels_.rows(s);
      entry_at_.push_back(value_start_[s] + (column - panels_.first[s]) * std::ssize(rows) +
                          (std::ranges::lower_bound(rows, row) - rows.begin()));
    }
  }
}

double SupernodalFactor::bytes(const Supernodes& supernodes, const SparseMatrix& pattern) {
  const Panels& panels = supernodes.panels;
  double places = 0;
  for (Index s = 0; s < panels.count(); ++s) {
    const double below = panels.height(s) - panels.width(s);
    if (below <= kShortUpdate) places += below * (below + 1) / 2;
  }
  const Offset words = panels.values(0, panels.count()) + work_size(panels) + pattern.nonzeros() +
                       3 * std::ssize(supernodes.order);
  return 8 * static_cast<double>(words) + 4 * (places + static_cast<double>(panels.row.size()));
}

void SupernodalFactor::assign(const SymmetricMatrix& matrix) {
  std::fill(value_.begin(), value_.end(), 0.0);
  for (std::size_t p = 0; p < entry_at_.size(); ++p) value_[entry_at_[p]] = matrix.lower.value[p];
  for (Index s = 0; s < panels_.count(); ++s) {
    const Offset step = panels_.height(s) + 1;
    for (Index k = 0; k < panels_.width(s); ++k) {
      panel(s)[k * step] = matrix.diagonal[order_[panels_.first[s] + k]];
    }
  }
  replayed_ = 0;
}

std::span<const double> SupernodalFactor::values_from(Index from) const {
  return std::span(value_).subspan(value_start_[from]);
}

void SupernodalFactor::locate(std::span<const Index> rows, Index panel, Index* place) const {
  constexpr Offset kSearchFrom = 16;  // rows of the panel for each that is looked for
  const auto all = panels_.rows(panel);
  const bool search = std::ssize(all) > kSearchFrom * std::ssize(rows);
  const Index first = panels_.first[panel];
  auto next = all.begin();
  for (const Index i : rows) {
    if (i < panels_.first[panel + 1]) {
      next = all.begin() + (i - first);
    } else if (search) {
      next = std::lower_bound(next, all.end(), i);
    }
    while (*next != i) ++next;
    *place++ = static_cast<Index>(next - all.begin());
  }
}

SupernodalFactor::Target SupernodalFactor::find_target(std::span<const Index> rows, Index begin) {
  const Index t = panel_of_[rows[begin]];
  Index end = begin + 1;
  while (end < std::ssize(rows) && rows[end] < panels_.first[t + 1]) ++end;
  const auto rest = rows.subspan(begin);
  const Index* place = places_.data();
  if (std::ssize(rows) > kShortUpdate) {
    locate(rest, t, places_.data());
  } else {
    if (replayed_ == known_places_.size()) {
      known_places_.resize(replayed_ + rest.size());
      locate(rest, t, known_places_.data() + replayed_);
    }
    place = known_places_.data() + std::exchange(replayed_, replayed_ + rest.size());
  }
  return {begin, end, place, panel(t), panels_.height(t)};
}

void SupernodalFactor::add(const Panels& other, const double* values) {
  for (Index s = 0; s < other.count(); ++s) {
    add(other.rows(s), other.width(s), values);
    values += other.values(s, s + 1);
  }
}

void SupernodalFactor::add(std::span<const Index> rows, Index width, const double* values) {
  const auto height = static_cast<Index>(rows.size());
  for (Index c = 0; c < width;) {
    const Target target = find_target(rows, c);
    for (; c < std::min(target.end, width); ++c, values += height) {
      add_at(values + c, target.place + (c - target.begin), height - c, target.column(c));
    }
  }
}

void SupernodalFactor::subtract_narrow(Index s) {
  const Index width = panels_.width(s), height = panels_.height(s), below = height - width;
  const auto rows = panels_.rows(s).subspan(width);
  const double* l = panel(s) + width;
  with_length(width, [&](auto fixed) {
    if constexpr (!std::is_same_v<decltype(fixed), Index>) {
      if constexpr (fixed <= kNarrow) {
        for (Index c = 0; c < below;) {
          const Target target = find_target(rows, c);
          const auto subtract = [&](auto count) {
            subtract_columns<fixed, count>(l, height, signs(s), c, below,
                                           target.place + (c - target.begin), target.values,
                                           target.height);
          };
          for (; c + 4 <= target.end; c += 4) subtract(std::integral_constant<int, 4>{});
          for (; c + 2 <= target.end; c += 2) subtract(std::integral_constant<int, 2>{});
          for (; c < target.end; ++c) subtract(std::integral_constant<int, 1>{});
        }
      }
    }
  });
}

void SupernodalFactor::subtract_wide(Index s) {
  const Index width = panels_.width(s), height = panels_.height(s), below = height - width;
  const auto rows = panels_.rows(s).subspan(width);
  const double* l = panel(s) + width;
  // Columns [c, c + count) of -L S L', from row c on, are added to `out` or replace it.
  const auto multiply = [&](Index c, Index count, double* out, Offset stride, bool replace) {
    for_each_sign_run(signs(s), width, [&](Index begin, Index end, double sign) {
      const double* part = l + Offset{begin} * height + c;
      lapack::add_outer(below - c, count, end - begin, -sign, part, part, height,
                        std::exchange(replace, false) ? 0 : 1, out, static_cast<int>(stride));
    });
  };
  Index tile_begin = 0, tile_end = 0;
  for (Index c = 0; c < below;) {
    const Target target = find_target(rows, c);
    const bool same_rows = target.place[below - 1 - c] - target.place[0] == below - 1 - c;
    if (same_rows && c >= tile_end && target.end - c >= kFewestTileColumns) {
      multiply(c, target.end - c, target.column(c) + target.place[0], target.height, false);
      c = target.end;
    }
    for (; c < target.end; ++c) {
      if (c >= tile_end) {
        const Index fitting = std::max({kTileEntries / (below - c), kFewestTileColumns, width});
        tile_begin = c;
        tile_end = c + std::min({fitting, kMostTileColumns, below - c,
                                 std::max(kFewestTileColumns, (below - c) / 4)});
        multiply(c, tile_end - c, work_.data(), below - c, true);
      }
      add_at(work_.data() + Offset{c - tile_begin} * (below - tile_begin + 1),
             target.place + (c - target.begin), below - c, target.column(c));
    }
  }
}

// A column enlarges the pivots of the other sign, and only takes from those of its own.
void SupernodalFactor::add_magnitudes(Index s, double* magnitude) const {
  if (definite_) return;
  const Index width = panels_.width(s), height = panels_.height(s);
  const Index* rows = panels_.rows(s).data();
  const double* l = value_.data() + value_start_[s];
  for_each_sign_run(signs(s), width, [&](Index begin, Index end, double sign) {
    for (Index r = width; r < height; ++r) {
      if (sign_[rows[r]] == sign) continue;
      double squares = 0;
      for (Offset k = begin; k < end; ++k) squares += l[k * height + r] * l[k * height + r];
      magnitude[rows[r]] += squares;
    }
  });
}

bool SupernodalFactor::eliminate(Index from, Index to, double* magnitude, const PivotFloor& floor,
                                 const std::function<bool()>& stop) {
  constexpr double kProductsBetweenStopTests = 1e8;
  double products = 0;
  for (Index s = from; s < to; ++s) {
    const Index width = panels_.width(s), height = panels_.height(s);
    factorize_supernode(panel(s), height, width, height, signs(s), magnitude + panels_.first[s],
                        floor);
    add_magnitudes(s, magnitude);
    width <= kNarrow ? subtract_narrow(s) : subtract_wide(s);
    products += 1.0 * width * height * height;
    if (products > kProductsBetweenStopTests) {
      products = 0;
      if (stop && stop()) return false;
    }
  }
  return true;
}

}  // namespace ritzlp
