#include "precond/complete/supernodal_factor.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "sparse/lapack.hpp"
#include "sparse/sort.hpp"
#include "triangular/tile.hpp"

namespace ritzlp {
namespace {

// BLAS repays its copying on a panel of this width and this many rows below.
constexpr Index kFewestBlasColumns = 64, kFewestBlasRows = 200;
// It computes an update in tiles of columns, of about this many entries, which stay in cache.
constexpr Index kTileEntries = 1 << 15, kFewestTileColumns = 24, kMostTileColumns = 96;

Index tallest(const Panels& panels) {
  Index height = 0;
  for (Index s = 0; s < panels.count(); ++s) height = std::max(height, panels.height(s));
  return height;
}

Offset work_size(const Panels& panels) { return Offset{kMostTileColumns} * tallest(panels); }

// The first updates are the short ones, which would spend longer on finding their places than on
// using them. Keeping all places could take more memory than the factor.
Offset most_places(const Panels& panels) {
  Offset places = 0;
  for (Index s = 0; s < panels.count(); ++s) {
    const Offset below = panels.height(s) - panels.width(s);
    if (!is_small(panels.width(s), panels.height(s))) places += below * (below + 1) / 2;
  }
  return std::min(places, panels.values(0, panels.count()) / 2);
}

}  // namespace

SupernodalFactor::SupernodalFactor(const Supernodes& supernodes, const SparseMatrix& pattern,
                                   std::span<const Sign> sign)
    : panels_(supernodes.panels),
      order_(supernodes.order),
      sign_(order_.size(), 1),
      panel_of_(order_.size()),
      value_start_(1, kStrip),  // what subtract_in_tiles() reads before the first panel
      most_places_(most_places(panels_)),
      places_(tallest(panels_)),
      work_(work_size(panels_)) {
  for (std::size_t k = 0; k < sign.size(); ++k) sign_[k] = sign[order_[k]];
  for (Index s = 0; s < panels_.count(); ++s) {
    std::fill_n(panel_of_.begin() + panels_.first[s], panels_.width(s), s);
    value_start_.push_back(value_start_.back() + panels_.values(s, s + 1));
  }
  value_.resize(value_start_.back());
  const auto shape = [&](Index s) { return std::pair(panels_.width(s), panels_.height(s)); };
  for (Index begin = 0, end = 0; begin < panels_.count(); begin = end) {
    while (end < panels_.count() && shape(end) == shape(begin)) ++end;
    run_begin_.resize(end, begin);
    run_end_.resize(end, end);
  }
  known_places_.items.reserve(most_places_);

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
  auto places = static_cast<double>(2 * most_places(panels));
  for (Index s = 0; s < panels.count(); ++s) {
    const double below = panels.height(s) - panels.width(s);
    if (is_small(panels.width(s), panels.height(s))) places += below * (below + 1) / 2;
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
  small_places_.read = known_targets_.read = known_places_.read = 0;
}

std::span<const double> SupernodalFactor::values_from(Index from) const {
  return std::span(value_).subspan(value_start_[from]);
}

PanelRows SupernodalFactor::rows_below(Index s) const {
  const Index width = panels_.width(s), height = panels_.height(s);
  return {value_.data() + value_start_[s] + width, width, height - width, height, signs(s)};
}

// The places last until the next call.
UpdateTarget SupernodalFactor::locate(std::span<const Index> rows, Index begin) {
  constexpr Offset kSearchFrom = 16;  // rows of the panel for each that is looked for
  const Index t = panel_of_[rows[begin]], first = panels_.first[t], last = panels_.first[t + 1];
  const auto all = panels_.rows(t);
  const bool search = std::ssize(all) > kSearchFrom * (std::ssize(rows) - begin);
  Index end = begin, *place = places_.data();
  for (; end < std::ssize(rows) && rows[end] < last; ++end) *place++ = rows[end] - first;
  auto next = all.begin() + (last - first);
  for (const Index i : rows.subspan(end)) {
    if (search) next = std::lower_bound(next, all.end(), i);
    while (*next != i) ++next;
    *place++ = static_cast<Index>(next++ - all.begin());
  }
  return {begin, end, places_.data(), panel(t), panels_.height(t)};
}

UpdateTarget SupernodalFactor::find_target(std::span<const Index> rows, Index begin) {
  const std::size_t count = rows.size() - begin;
  if (!known_targets_.has_more()) {
    const UpdateTarget target = locate(rows, begin);
    std::vector<Index>& places = known_places_.items;
    if (places.size() + count > most_places_) {
      most_places_ = 0;  // the tape ends here, also for shorter updates
      return target;
    }
    places.insert(places.end(), target.place, target.place + count);
    known_targets_.items.push_back(
        {target.values - value_.data(), target.end, static_cast<Index>(target.height)});
  }
  const KnownTarget& known = *known_targets_.take(1);
  return {begin, known.end, known_places_.take(count), value_.data() + known.values, known.height};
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
    const UpdateTarget target = find_target(rows, c);
    for (; c < std::min(target.end, width); ++c, values += height) {
      add_at(values + c, target.place + (c - target.begin), height - c, target.column(c));
    }
  }
}

// The panels are small, and have one shape.
void SupernodalFactor::eliminate_run(Index from, Index to, double* magnitude,
                                     const PivotFloor& floor) {
  const Index width = panels_.width(from), height = panels_.height(from), below = height - width;
  if (!small_places_.has_more()) {
    for (Index s = from; s < to; ++s) {
      for (Index c = 0; c < below;) {
        const UpdateTarget target = locate(panels_.rows(s).subspan(width), c);
        for (; c < target.end; ++c) {
          for (Index r = c; r < below; ++r) {
            const double* entry = target.column(c) + target.place[r - target.begin];
            small_places_.items.push_back(static_cast<std::uint32_t>(entry - value_.data()));
          }
        }
      }
    }
  }
  const std::size_t entries = std::size_t{1} * (to - from) * (below * (below + 1) / 2);
  eliminate_small(
      {panel(from), panels_.rows(from).data(), panels_.first[from], to - from, width, height},
      sign_.data(), small_places_.take(entries), value_.data(), magnitude, floor);
}

void SupernodalFactor::subtract_by_blas(Index s) {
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
    const UpdateTarget target = find_target(rows, c);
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

void SupernodalFactor::add_magnitudes(Index s, double* magnitude) const {
  gather_squares(rows_below(s), panels_.rows(s).data() + panels_.width(s), magnitude);
}

bool SupernodalFactor::eliminate(Index from, Index to, double* magnitude, const PivotFloor& floor,
                                 const std::function<bool()>& stop) {
  constexpr double kProductsBetweenStopTests = 1e8;
  const bool has_short_places = value_.size() <= std::numeric_limits<std::uint32_t>::max();
  double products = 0;
  for (Index s = from, next = from; s < to; s = next) {
    const Index width = panels_.width(s), height = panels_.height(s);
    if (has_short_places && is_small(width, height)) {
      eliminate_run(s, next = std::min(to, run_end_[s]), magnitude, floor);
      continue;
    }
    next = s + 1;
    factorize_supernode({panel(s), height, height, signs(s)}, width, magnitude + panels_.first[s],
                        floor);
    add_magnitudes(s, magnitude);
    const PanelRows below = rows_below(s);
    if (width >= kFewestBlasColumns && below.rows >= kFewestBlasRows) {
      subtract_by_blas(s);
    } else {
      for (Index c = 0; c < below.rows;) {
        const UpdateTarget target = find_target(panels_.rows(s).subspan(width), c);
        subtract_in_tiles(below, target);
        c = target.end;
      }
    }
    products += 1.0 * width * height * height;
    if (products > kProductsBetweenStopTests) {
      products = 0;
      if (stop && stop()) return false;
    }
  }
  return true;
}

}  // namespace ritzlp
