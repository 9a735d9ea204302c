// What the records of an MPS file do to one row or column, and the words for their faults. The
// serial and the parallel reader both build on these.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "io/number.hpp"
#include "io/quadratic_terms.hpp"
#include "io/readers.hpp"

namespace ritzlp::mps {

enum class BoundType : std::uint8_t { kUp, kLo, kFx, kFr, kMi, kPl, kBv, kLi, kUi };

// A word of the file that is needed long after its line.
struct Word {
  std::string text;
  Line line = 0;
  bool operator==(const Word&) const = default;
};

// Stands for a right-hand side or a range that the file has not given.
inline constexpr double kNotGiven = std::numeric_limits<double>::quiet_NaN();

// Returns false if a different value was given before.
inline bool set_once(double& given, double value) {
  const double before = std::exchange(given, value);
  return std::isnan(before) || before == value;
}

// The lower and the upper side of a row of type E, L or G. Unset if nothing can reach them.
inline std::optional<std::pair<double, double>> sides_of(char type, double rhs, double range) {
  if (std::isnan(rhs)) rhs = 0;
  double lower = type == 'L' ? -kInfinity : rhs, upper = type == 'G' ? kInfinity : rhs;
  if (const double width = std::abs(range); type == 'L' || (type == 'E' && range < 0)) {
    if (std::isfinite(width)) lower = rhs - width;
    if (std::isinf(width)) lower = -kInfinity;
  } else if (!std::isnan(width)) {
    upper = std::isinf(width) ? kInfinity : rhs + width;
  }
  if (lower == kInfinity || upper == -kInfinity) return std::nullopt;
  return std::pair(lower, upper);
}

// The constant that the objective's right-hand side stands for. Unset if it is infinite.
inline std::optional<double> offset_of(double rhs) {
  if (std::isinf(rhs)) return std::nullopt;
  return std::isnan(rhs) ? 0 : 0 - rhs;
}

enum ColumnFlag : std::uint8_t { kInteger = 1, kLowerGiven = 2, kUpperGiven = 4 };

// The value of a bound's record. Throws InputError for a bad number or a refused integer.
inline double read_bound_value(const Source& source, bool relax, BoundType type,
                               std::string_view column, std::string_view number) {
  using enum BoundType;
  const double value = number.empty() ? 0 : as_limit(read_number(source, number));
  if (!relax && (type == kBv || type == kLi || type == kUi)) refuse_integer(source, column);
  return value;
}

// Calls set(kLowerGiven or kUpperGiven, bound) for each bound that the record gives.
template <class Set>
void for_each_bound(BoundType type, double value, const Set& set) {
  using enum BoundType;
  if (type == kLo || type == kLi || type == kFx) set(kLowerGiven, value);
  if (type == kUp || type == kUi || type == kFx) set(kUpperGiven, value);
  if (type == kMi || type == kFr) set(kLowerGiven, -kInfinity);
  if (type == kPl || type == kFr) set(kUpperGiven, kInfinity);
  if (type == kBv) {
    set(kLowerGiven, 0.0);
    set(kUpperGiven, 1.0);
  }
}

// Applies the defaults that depend on all of a column's records. Returns the kind of warning that
// this calls for, or nothing.
inline std::string_view settle_bounds(std::uint8_t flags, double& lower, double& upper) {
  if (flags == kInteger) {
    upper = 1;
    return "is integer and has no bounds, so it lies between 0 and 1";
  }
  if (upper >= 0 || (flags & kLowerGiven) != 0) return {};
  lower = -kInfinity;
  return "has a negative upper bound and no lower bound, so the lower one is -inf";
}

// Some writers leave a column without entries out of COLUMNS. The name may also be misspelt.
inline constexpr std::string_view kOnlyInBounds =
    "does not occur in COLUMNS, so it is a column without entries";
inline constexpr std::string_view kSenseInComment =
    "is how PuLP marks the sense, so the objective is maximized";
inline constexpr std::string_view kConstantOfGlpk =
    "opens GLPK's header, so the objective's right-hand side is its constant and is not negated";
inline constexpr std::string_view kNoEnd = "the file ends without ENDATA; it may be cut off";

inline std::string row_declared_twice(std::string_view row) {
  return "row " + quote(row) + " is declared twice";
}
inline std::string undeclared_row(std::string_view row) {
  return "row " + quote(row) + " is not declared in ROWS";
}
inline std::string undeclared_column(std::string_view column) {
  return "column " + quote(column) + " is not declared in COLUMNS";
}

inline std::string objective_not_free(std::string_view row) {
  return "objective " + quote(row) + " is not an N row";
}
inline std::string infinite_coefficient(std::string_view number) {
  return "coefficient " + quote(number) + " is infinite";
}
inline std::string duplicate_entry(std::string_view column, std::string_view row) {
  return "column " + quote(column) + " has a duplicate entry in row " + quote(row) +
         "; give their sum once";
}
inline std::string duplicate_side(std::string_view row, bool is_range) {
  return "row " + quote(row) + " has a duplicate " + (is_range ? "range" : "right-hand side");
}
inline std::string infinite_side(std::string_view row) {
  return "row " + quote(row) + " cannot have an infinite right-hand side";
}

}  // namespace ritzlp::mps
