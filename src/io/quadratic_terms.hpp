// Makes Q of the quadratic terms that a file gives. The serial and the parallel readers both use
// this, each for the columns that it holds.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "io/text/source.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

// How a file lists a product of two different columns.
enum class PairRule : std::uint8_t {
  kAdded,  // LP: the terms of x' Q x, any number of times
  kOnce,   // QUADOBJ and QSECTION: one entry for both triangles
  kTwice,  // QMATRIX: an entry for each triangle
};

// An entry of Q's column, or the mirror image of one that the file gives for another column.
struct QuadraticTerm {
  Index column, row;
  double value;
  Line line;
  PairRule rule;
  bool is_mirror = false;
};

// Appends the term and, unless it is a square, its mirror image.
void add_quadratic_term(QuadraticTerm term, std::vector<QuadraticTerm>& terms);

// The terms are in the file's order, and their columns count within `names`, which begin
// at `first_column` of the model. Calls fail(line, cause)
// for each place that breaks its rule. The result has no columns if it has no entries.
SparseMatrix assemble_hessian(std::vector<QuadraticTerm> terms,
                              const std::vector<std::string>& names,
                              const std::function<void(Line, const std::string&)>& fail,
                              Index first_column = 0);

// The same for a whole text. Throws InputError for the first such place.
SparseMatrix assemble_hessian(std::vector<QuadraticTerm> terms,
                              const std::vector<std::string>& names, const Source& source);

}  // namespace ritzlp
