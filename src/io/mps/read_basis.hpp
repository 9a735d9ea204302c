// Reads the MPS basis format, which write_basis.cpp describes.
#pragma once

#include "io/text/source.hpp"
#include "ritzlp/start.hpp"

namespace ritzlp {

// A start with only names and statuses. Throws InputError.
Start read_basis(const Source& source);

// The statuses that a start gives a model's columns and rows, in an otherwise empty solution.
Solution match_basis(const Model& model, const Start& start);

}  // namespace ritzlp
