// The files that ritzlp writes, as sections to which each part of a model adds its own text. A
// whole model is the simple case.
#pragma once

#include <bitset>
#include <functional>
#include <string>
#include <vector>

#include "io/text/text_writer.hpp"
#include "ritzlp/model.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp {

// In the file, the heading is followed by the text of each part in turn.
struct FileSection {
  std::string heading;
  std::function<void(TextWriter&)> write_part;  // may be null
};
using FileSections = std::vector<FileSection>;

// For a whole model. Atomic.
void write_sections(const std::string& path, const FileSections& sections);

// The indices in the whole model of a part's first row and column.
struct PartOrigin {
  Index row = 0, column = 0;
};

// The arrays of a solution's file.
enum class SolutionArray {
  kValue,
  kReducedCost,
  kColumnRay,
  kColumnBasis,
  kCostLower,
  kCostUpper,
  kColumnIis,
  kColumnName,
  kActivity,
  kDual,
  kRowRay,
  kRowBasis,
  kSideLower,
  kSideUpper,
  kRowIis,
  kRowName
};
constexpr bool is_by_row(SolutionArray array) { return array >= SolutionArray::kActivity; }

// Calls visit(array, vector, its key in the file) for all but the names.
void for_each_array(auto& solution, const auto& visit) {
  using enum SolutionArray;
  visit(kValue, solution.value, "value");
  visit(kReducedCost, solution.reduced_cost, "reduced_cost");
  visit(kColumnBasis, solution.column_basis, "basis");
  visit(kColumnRay, solution.column_ray, "ray");
  visit(kCostLower, solution.cost_lower, "cost_lower");
  visit(kCostUpper, solution.cost_upper, "cost_upper");
  visit(kColumnIis, solution.column_iis, "iis");
  visit(kActivity, solution.activity, "activity");
  visit(kDual, solution.dual, "dual");
  visit(kRowBasis, solution.row_basis, "basis");
  visit(kRowRay, solution.row_ray, "ray");
  visit(kSideLower, solution.side_lower, "side_lower");
  visit(kSideUpper, solution.side_upper, "side_upper");
  visit(kRowIis, solution.row_iis, "iis");
}

// What decides the sections of a solution's file, and so must be the same for all parts.
struct SolutionOutline {
  static SolutionOutline of(const Solution& solution);
  bool has(SolutionArray array) const { return given[static_cast<int>(array)]; }

  Status status;
  double objective;
  std::bitset<static_cast<int>(SolutionArray::kRowName)> given;  // the vectors that are not empty
};

// Both results refer to the part and the solution, and both throw InputError.
FileSections solution_sections(const std::string& path, const Model& part, const Solution& solution,
                               const SolutionOutline& outline, PartOrigin origin);
// Whether has_ranged_rows() holds for any part of a model, and whether any is quadratic.
struct OptionalSections {
  bool ranges, hessian;
};
// The model has no names.
FileSections unnamed_model_sections(const std::string& path, const Model& part, PartOrigin origin,
                                    OptionalSections has);

bool has_ranged_rows(const Model& part);

// write_model() for the LP format, once the model is known to be valid.
void write_lp(const std::string& path, const Model& model);
// Gives the model the names that write_lp() would write.
void use_lp_names(Model& model);

}  // namespace ritzlp
