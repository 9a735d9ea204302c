// The columns of an MPS file that the ranks read together, once their entries are known, and their
// bounds and quadratic costs.
#pragma once

#include <cstdint>
#include <vector>

#include "parallel_io/mps/mps_columns.hpp"

namespace ritzlp::mps {

// All but the accessor are collective. Call order: close(); add_bounds() and add_products() for
// each step; apply_bounds(); assemble_products(); finish().
class BoundedColumns {
 public:
  // The columns go to `part`.
  BoundedColumns(Team& team, Findings& findings, ModelPart& part)
      : team_(team), findings_(findings), part_(part), directory_(team) {}

  // Numbers the columns. `header` ends their section. Throws Refusal.
  void close(RawColumns columns, const Rows& rows, Line header);
  const Directory& directory() const { return directory_; }

  void add_bounds(const Records& records);
  void add_products(const Records& records);
  void apply_bounds();
  // Throws Refusal.
  void assemble_products();
  void finish();

 private:
  struct Bound {
    Moment moment;
    double value;
    Index column;
    BoundType type;
  };

  std::vector<Index> enter_names(const RawColumns& columns);
  void take(RawColumns columns, Index objective);
  void declare_in_bounds(const Records& records, std::span<const Index> columns);
  void apply(const Bound& bound, Index position);

  Team& team_;
  Findings& findings_;
  ModelPart& part_;
  Directory directory_;
  Offset count_ = 0;   // on all ranks
  NameRuns declared_;  // by their bounds alone; the last rank gets them
  std::vector<Bound> bounds_;
  std::vector<QuadraticTerm> products_;
  std::vector<Line> lines_;  // where each column was last named
  std::vector<std::uint8_t> flags_;
};

}  // namespace ritzlp::mps
