#include "precond/complete/border_pattern.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <vector>

namespace ritzlp {
namespace {

// Edges from one vertex to later ones. Eliminating it joins all of those.
struct Star {
  Index centre;
  std::span<const Index> others;
};

Star star_of(std::span<const Index> rows) { return {rows.front(), rows.subspan(1)}; }

}  // namespace

Graph border_graph(const SparseMatrix& pattern, Index interior, const Panels& own,
                   std::span<const Panels> children) {
  std::vector<Star> stars;
  for (Index j = interior; j < pattern.columns(); ++j) {
    stars.push_back({j, std::span(pattern.index).subspan(pattern.start[j], pattern.length(j))});
  }
  // Any other panel passes its rows on to one in the interior.
  for (Index s = 0; own.first[s] < interior; ++s) {
    const std::span<const Index> below = own.rows(s).subspan(own.width(s));
    if (!below.empty() && below.front() >= interior) stars.push_back(star_of(below));
  }
  for (const Panels& child : children) {
    for (Index s = 0; s < child.count(); ++s) stars.push_back(star_of(child.rows(s)));
  }
  std::ranges::stable_sort(stars, {}, &Star::centre);
  SparseMatrix edges;
  edges.rows = pattern.rows - interior;
  for (const Star& star : stars) {
    while (edges.columns() < star.centre - interior) edges.end_column();
    for (const Index i : star.others) edges.index.push_back(i - interior);
  }
  while (edges.columns() < edges.rows) edges.end_column();
  return symmetric_graph(std::array<const SparseMatrix*, 1>{&edges});
}

Panels plain_panels(const Graph& graph) {
  Panels panels;
  for (Index j = 0; j < graph.size(); ++j) {
    panels.row.push_back(j);
    std::ranges::copy_if(graph.neighbors(j), std::back_inserter(panels.row),
                         [&](Index i) { return i > j; });
    const auto begin = panels.row.begin() + panels.row_start.back();
    std::sort(begin, panels.row.end());
    panels.row.erase(std::unique(begin, panels.row.end()), panels.row.end());
    panels.row_start.push_back(std::ssize(panels.row));
    panels.first.push_back(j + 1);
  }
  return panels;
}

void replace_border(Panels& panels, Index interior, const Panels& border) {
  const Index kept = panels.starting_at(interior);
  panels.first.resize(kept + 1);
  panels.row_start.resize(kept + 1);
  panels.row.resize(panels.row_start.back());
  for (Index s = 0; s < border.count(); ++s) {
    for (const Index i : border.rows(s)) panels.row.push_back(interior + i);
    panels.row_start.push_back(std::ssize(panels.row));
    panels.first.push_back(interior + border.first[s + 1]);
  }
}

}  // namespace ritzlp
