// The kernels that subtract a finished panel's update, L S L' over its rows below, from later
// panels.
#pragma once

#include <cstdint>

#include "sparse/sign.hpp"
#include "triangular/supernode.hpp"

namespace ritzlp {

// The rows of a panel that lie below its own columns.
struct PanelRows {
  const double* l;
  Index width, rows;
  Offset stride;
  const Sign* sign;
};

// The columns [begin, end) of an update fall into one panel. Row r of the update, from `begin` on,
// is row place[r - begin] there.
struct UpdateTarget {
  Index begin, end;
  const Index* place;
  double* values;
  Offset height;
  double* column(Index c) const { return values + place[c - begin] * height; }
};

// Forms the target's columns in registers. It reads up to three numbers before the panel's rows,
// and writes a few entries above the target's diagonal, where nothing is read.
void subtract_in_tiles(const PanelRows& panel, const UpdateTarget& target);

// Adds `source` to the listed places of `target`, which ascend.
void add_at(const double* source, const Index* place, Index count, double* target);

// Consecutive small panels of one shape, at most kGroup wide.
struct SmallPanels {
  double* l;
  const Index* rows;
  Index first_column, count, width, height;
};

// Factorizes them in turn. `target` lists the place in `values` of each entry of their updates, by
// columns. `sign` and `gathered` go by row, as for factorize_supernode().
void eliminate_small(const SmallPanels& panels, const Sign* sign, const std::uint32_t* target,
                     double* values, double* gathered, const PivotFloor& floor);

// Adds the squares of the negative columns to what these rows have gathered.
inline void gather_squares(const PanelRows& panel, const Index* rows, double* gathered) {
  for (Index k = 0; k < panel.width; ++k) {
    if (panel.sign[k] > 0) [[likely]] {
      continue;
    }
    const double* column = panel.l + k * panel.stride;
    for (Index r = 0; r < panel.rows; ++r) gathered[rows[r]] += column[r] * column[r];
  }
}

}  // namespace ritzlp
