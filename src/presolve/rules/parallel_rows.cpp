// A row that is a multiple of another gives that one its sides.
//
// Inverse: if the dual points to a side that came from the removed row, it moves there.
#include "presolve/parallel_lines.hpp"
#include "presolve/rules.hpp"

namespace ritzlp::reduction {
namespace {

struct ParallelRow {
  Index kept, gone;
  double ratio;
  Ends from_gone;

  void undo(const Stack& /*stack*/, Point& point) const {
    double& y = point.y[kept];
    if (from_gone.priced_by(y)) {
      point.y[gone] = y / ratio;
      y = 0;
    }
  }

  void redo(const Stack& /*stack*/, Point& point) const { point.y[kept] += ratio * point.y[gone]; }
};

}  // namespace

void merge_parallel_rows(Problem& problem) {
  for_each_parallel_class(problem.matrix(), Lines::kRows, [&](std::span<Multiple> rows) {
    const auto is_frozen = [&](const Multiple& row) { return problem.row_frozen(row.line); };
    rows = rows.first(std::remove_if(rows.begin(), rows.end(), is_frozen) - rows.begin());
    if (rows.empty()) return;
    // A residual of the largest row only shrinks in the others.
    const Multiple kept = *std::max_element(rows.begin(), rows.end(), [](auto& a, auto& b) {
      return std::abs(a.scale) < std::abs(b.scale);
    });
    for (const Multiple& gone : rows) {
      if (gone.line == kept.line) continue;
      const double ratio = gone.scale / kept.scale;
      const Row& row = problem.row(gone.line);
      const Ends moved = problem.tighten_row(kept.line, row.sides.over(ratio),
                                             (1 + row.shifted) / std::abs(ratio));
      if (moved.any()) problem.stack.push(ParallelRow{kept.line, gone.line, ratio, moved});
      problem.remove_row(gone.line);
    }
  });
}

}  // namespace ritzlp::reduction
