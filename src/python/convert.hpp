// Between our structs and dictionaries of NumPy arrays, which Python can send to another process.
// The keys are the structs' own field names. Everything is copied, unless it is given up by a move.
#pragma once

#include <nanobind/nanobind.h>

#include <string>

#include "ritzlp/options.hpp"
#include "ritzlp/solution.hpp"
#include "ritzlp/start.hpp"

namespace ritzlp::python {

namespace nb = nanobind;

// Paths and options come as bytes, since a file's name need not be UTF-8.
std::string to_text(const nb::bytes& bytes);
// Bytes that are not UTF-8 are replaced.
nb::str to_python(const std::string& text);

Options to_options(const nb::dict& settings);
Model to_model(const nb::dict& fields);
Solution to_solution(const nb::dict& fields);
Start to_start(const nb::dict& fields);

nb::dict to_python(Model model);
nb::dict to_python(Solution solution);
nb::dict to_python(Start start);

}  // namespace ritzlp::python
