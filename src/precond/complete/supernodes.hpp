// The pattern of a complete Cholesky factor, in supernodes: runs of consecutive columns that share
// their rows, and are stored as one dense panel. Rows and columns go by their place in `order`.
#pragma once

#include <span>
#include <vector>

#include "ordering/elimination.hpp"
#include "sparse/sign.hpp"

namespace ritzlp {

struct Panels {
  std::vector<Index> first{0};  // the first column of each, and the end of the last
  std::vector<Offset> row_start{0};
  std::vector<Index> row;  // of each: its own columns, then the rows below, ascending

  Index count() const { return static_cast<Index>(first.size()) - 1; }
  Index width(Index s) const { return first[s + 1] - first[s]; }
  Index height(Index s) const { return static_cast<Index>(row_start[s + 1] - row_start[s]); }
  std::span<const Index> rows(Index s) const {
    return {row.data() + row_start[s], row.data() + row_start[s + 1]};
  }
  // The panel that starts at `column`.
  Index starting_at(Index column) const;
  // The numbers that the panels in [from, to) hold, explicit zeros included.
  Offset values(Index from, Index to) const;
  // The counted operations that adding their updates to later panels takes.
  double scatter_work(Index from, Index to) const;
};

struct Supernodes {
  std::vector<Index> order;
  Panels panels;
};

// Wider panels would waste their upper triangles, and the dense kernels gain no more from them.
inline constexpr Index kWidestPanel = 192;
// A *small* panel has at most so many columns, and rows below them. Most panels are small, and a
// loop over them is fast only while their shape stays the same, so equal ones are put side by side.
inline constexpr Index kWidestSmall = 4, kMostBelowSmall = 12;
inline bool is_small(Index width, Index height) {
  return width <= kWidestSmall && height - width <= kMostBelowSmall;
}

// No panel crosses one of the ascending `breaks`. Before the first of those, the vertices with a
// negative `sign` go to the end of their panel. An empty `sign` is positive everywhere.
Supernodes find_supernodes(const Graph& graph, const Elimination& elimination,
                           std::span<const Index> breaks, std::span<const Sign> sign);

}  // namespace ritzlp
