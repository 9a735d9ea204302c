// A linear program, or one with a convex quadratic objective:
//
//   minimize or maximize  cost' x + x' Q x / 2 + offset
//   subject to            row_lower <= A x <= row_upper,  column_lower <= x <= column_upper.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "ritzlp/export.h"

namespace ritzlp {

using Index = std::int32_t;   // a row or a column
using Offset = std::int64_t;  // a position among nonzeros

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Compressed columns. Column j holds positions start[j] to start[j + 1], in any row order, each
// row at most once.
struct SparseMatrix {
  Index rows = 0;
  std::vector<Offset> start{0};
  std::vector<Index> index;
  std::vector<double> value;

  Index columns() const { return static_cast<Index>(start.size()) - 1; }
  Offset nonzeros() const { return start.back(); }
  Index length(Index column) const { return static_cast<Index>(start[column + 1] - start[column]); }

  // Adds an entry to the column being built; end_column() closes it.
  void push(Index row, double entry) {
    index.push_back(row);
    value.push_back(entry);
  }
  void end_column() { start.push_back(static_cast<Offset>(index.size())); }
};

struct Entry {
  Index row;
  double value;
};

enum class Sense { kMinimize, kMaximize };

struct Model {
  std::string name;
  Sense sense = Sense::kMinimize;
  double offset = 0.0;
  SparseMatrix matrix;
  std::vector<double> cost, column_lower, column_upper;
  std::vector<double> row_lower, row_upper;
  // UTF-8. Each list is either empty or complete.
  std::vector<std::string> column_names, row_names;
  // Q, with both of its triangles; or no columns at all. It is positive semidefinite, or negative
  // semidefinite when maximizing. Its member `rows` is not read.
  SparseMatrix hessian{};

  Index rows() const { return matrix.rows; }
  Index columns() const { return matrix.columns(); }

  // Both return the new index. An empty name becomes r<index> or c<index>.
  RITZLP_API Index add_row(double lower, double upper, std::string row_name = {});
  RITZLP_API Index add_column(double column_cost, double lower, double upper,
                              std::span<const Entry> entries, std::string column_name = {});

  RITZLP_API std::string row_name(Index row) const;
  RITZLP_API std::string column_name(Index column) const;
};

// Throws InputError unless the sizes agree, every index is in range and occurs once in its column,
// costs and entries are finite, Q is symmetric, and no bound is NaN. Crossed bounds are valid: they
// are infeasible.
RITZLP_API void validate(const Model& model);

}  // namespace ritzlp
