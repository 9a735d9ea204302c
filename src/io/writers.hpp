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
  kColumnName,
  kActivity,
  kDual,
  kRowRay,
  kRowBasis,
  kRowName
};
constexpr bool is_by_row(SolutionArray array) { return array >= SolutionArray::kActivity; }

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
// The model has no names. `has_ranges` is whether has_ranged_rows() holds for any of its parts.
FileSections unnamed_model_sections(const std::string& path, const Model& part, PartOrigin origin,
                                    bool has_ranges);

bool has_ranged_rows(const Model& part);

}  // namespace ritzlp
