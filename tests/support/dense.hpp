// Dense linear algebra by the textbook, as the reference for the sparse and distributed kernels.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "support/planted.hpp"

namespace ritzlp::testing {

struct Dense {
  Dense(Index height, Index width)
      : rows(height), columns(width), entries(static_cast<std::size_t>(height) * width, 0.0) {}
  explicit Dense(const SparseMatrix& a) : Dense(a.rows, a.columns()) {
    for (Index j = 0; j < columns; ++j) add_column_to(a, j, 1, column(j).data());
  }

  double& operator()(Index i, Index j) { return entries[i + Offset{j} * rows]; }
  double operator()(Index i, Index j) const { return entries[i + Offset{j} * rows]; }
  std::span<double> column(Index j) { return std::span(entries).subspan(Offset{j} * rows, rows); }

  Index rows, columns;
  std::vector<double> entries;  // by column
};

template <class Formula>
Dense tabulate(Index rows, Index columns, const Formula& entry) {
  Dense a(rows, columns);
  for (Index j = 0; j < columns; ++j) {
    for (Index i = 0; i < rows; ++i) a(i, j) = entry(i, j);
  }
  return a;
}

inline Dense diagonal_matrix(std::span<const double> diagonal) {
  const auto size = static_cast<Index>(diagonal.size());
  return tabulate(size, size, [&](Index i, Index j) { return i == j ? diagonal[i] : 0; });
}

inline Dense identity(Index size) { return diagonal_matrix(std::vector(size, 1.0)); }

inline Dense transposed(const Dense& a) {
  return tabulate(a.columns, a.rows, [&](Index i, Index j) { return a(j, i); });
}

inline Dense operator+(const Dense& a, const Dense& b) {
  return tabulate(a.rows, a.columns, [&](Index i, Index j) { return a(i, j) + b(i, j); });
}

inline Dense operator*(const Dense& a, const Dense& b) {
  Dense product(a.rows, b.columns);
  for (Index j = 0; j < b.columns; ++j) {
    for (Index k = 0; k < a.columns; ++k) {
      for (Index i = 0; b(k, j) != 0 && i < a.rows; ++i) product(i, j) += a(i, k) * b(k, j);
    }
  }
  return product;
}

// The largest difference, over the largest entry of `expected` if that is above one.
inline double distance(const Dense& found, const Dense& expected) {
  if (found.rows != expected.rows || found.columns != expected.columns) return kInfinity;
  double error = 0, scale = 1;
  for (std::size_t k = 0; k < found.entries.size(); ++k) {
    const double difference = std::abs(found.entries[k] - expected.entries[k]);
    if (std::isnan(difference)) return kInfinity;
    error = std::max(error, difference);
    scale = std::max(scale, std::abs(expected.entries[k]));
  }
  return error / scale;
}

// Holds a NaN unless the matrix is positive definite.
inline Dense cholesky(const Dense& m) {
  Dense l(m.rows, m.rows);
  for (Index j = 0; j < m.rows; ++j) {
    for (Index i = j; i < m.rows; ++i) {
      double sum = m(i, j);
      for (Index k = 0; k < j; ++k) sum -= l(i, k) * l(j, k);
      l(i, j) = i > j ? sum / l(j, j) : sum > 0 ? std::sqrt(sum) : NAN;
    }
  }
  return l;
}

inline bool positive_definite(const Dense& m) {
  return std::ranges::none_of(cholesky(m).entries, [](double entry) { return std::isnan(entry); });
}

// Gauss-Jordan elimination of [a, rhs], column by column of a.
struct Elimination {
  Elimination(Dense a, Dense rhs) : solution(std::move(rhs)) {
    constexpr double kDependent = 1e-9;
    for (Index j = 0, step = 0; j < a.columns && step < a.rows; ++j) {
      Index best = step;
      for (Index i = step; i < a.rows; ++i) {
        if (std::abs(a(i, j)) > std::abs(a(best, j))) best = i;
      }
      const double pivot = a(best, j);
      if (std::abs(pivot) < kDependent) continue;
      std::vector<double> factor(a.column(j).begin(), a.column(j).end());
      std::swap(factor[step], factor[best]);
      for (Dense* part : {&a, &solution}) {
        for (Index k = 0; k < part->columns; ++k) {
          const std::span<double> column = part->column(k);
          std::swap(column[step], column[best]);
          const double scaled = column[step] / pivot;
          for (Index i = 0; scaled != 0 && i < a.rows; ++i) column[i] -= factor[i] * scaled;
          column[step] = scaled;
        }
      }
      independent.push_back(j);
      log_determinant += std::log(std::abs(pivot));
      ++step;
    }
  }
  explicit Elimination(const Dense& a) : Elimination(a, Dense(a.rows, 0)) {}

  Dense solution;                  // if a is square and regular
  std::vector<Index> independent;  // the columns outside the span of those before them
  double log_determinant = 0;
};

inline Dense inverse(const Dense& a) { return Elimination(a, identity(a.rows)).solution; }

inline Dense pick_columns(const Dense& a, std::span<const Index> columns) {
  return tabulate(a.rows, static_cast<Index>(columns.size()),
                  [&](Index i, Index k) { return a(i, columns[k]); });
}

inline Dense normal_product(const Dense& a, std::span<const double> theta) {
  return a * diagonal_matrix(theta) * transposed(a);
}

inline SparseMatrix sparse(const Dense& a) {
  SparseMatrix result;
  result.rows = a.rows;
  for (Index j = 0; j < a.columns; ++j) {
    for (Index i = 0; i < a.rows; ++i) {
      if (a(i, j) != 0) result.push(i, a(i, j));
    }
    result.end_column();
  }
  return result;
}

// Entries are between 1/2 and 3/2 in magnitude, so none cancel by accident.
inline Dense random_matrix(Index rows, Index columns, double density, std::uint64_t seed) {
  PlantedRandom random(seed);
  return tabulate(rows, columns, [&](Index, Index) {
    if (!random.chance(density)) return 0.0;
    const double size = 0.5 + random.uniform();
    return random.sign() * size;
  });
}

// Spread evenly over so many powers of ten on either side of one.
inline std::vector<double> random_weights(Index count, double decades, std::uint64_t seed) {
  PlantedRandom random(seed);
  std::vector<double> weights(count);
  for (double& weight : weights) weight = std::pow(10.0, decades * (2 * random.uniform() - 1));
  return weights;
}

// A row for each point of a square grid, and a column for each edge, which small separators cut.
// With slacks the rows are independent. Without, the matrix is a network's and they sum to zero.
inline SparseMatrix grid_matrix(Index side, bool slacks = true) {
  PlantedRandom random(side);
  SparseMatrix a;
  a.rows = side * side;
  for (Index i = 0; i < a.rows; ++i) {
    for (const Index neighbor : {i % side + 1 < side ? i + 1 : a.rows, i + side}) {
      if (neighbor >= a.rows) continue;
      a.push(i, 1);
      a.push(neighbor, slacks ? -0.75 - random.uniform() / 2 : -1);
      a.end_column();
    }
    if (slacks && i % 3 == 0) {
      a.push(i, 1);
      a.end_column();
    }
  }
  return a;
}

}  // namespace ritzlp::testing
