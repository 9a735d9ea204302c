// A solve whose ranks read the model's file themselves.
#pragma once

#include "python/solve.hpp"

namespace ritzlp::python {

// Whether a regular file has that many bytes of text, once it is unpacked. Throws InputError.
bool has_text_of(const std::string& path, std::size_t bytes);

// Collective. Only rank 0's path and `relax` count. Rank 0 gets the answer for the whole model,
// with its "column_names" and "row_names", and the reader's "warnings".
nb::dict solve_file(const std::string& path, bool relax, const Request& request);

}  // namespace ritzlp::python
