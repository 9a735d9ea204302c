// Model and solution files. Nothing here is collective. Failures throw InputError, or RuntimeError
// for a write that could not be completed. Files are replaced atomically.
#pragma once

#include <functional>
#include <string>

#include "ritzlp/error.hpp"
#include "ritzlp/model.hpp"
#include "ritzlp/solution.hpp"
#include "ritzlp/start.hpp"

namespace ritzlp {

struct ReadOptions {
  bool relax = false;  // accept integer columns, as continuous ones
  std::function<void(const std::string&)> warn;
};

// Reads MPS (fixed or free) or CPLEX LP, plain or compressed with gzip, bzip2, xz or zstd. The
// path "-" is standard input.
RITZLP_API Model read_model(const std::string& path, const ReadOptions& options = {});

// Writes CPLEX LP if the path ends in .lp, and otherwise free MPS, at full precision.
RITZLP_API void write_model(const std::string& path, const Model& model);

// A path ending in .sol gets `name value` lines; any other gets JSON, with the duals.
RITZLP_API void write_solution(const std::string& path, const Model& model,
                               const Solution& solution);

// Reads a JSON solution of `model`.
RITZLP_API Solution read_solution(const std::string& path, const Model& model);

// Writes the basis of a vertex in the MPS basis format. Throws InputError if `solution` has none.
RITZLP_API void write_basis(const std::string& path, const Model& model, const Solution& solution);

// Writes the infeasible subset of `solution` as a model, like write_model(). Throws InputError if
// it has none.
RITZLP_API void write_iis(const std::string& path, const Model& model, const Solution& solution);

// Reads the names, values and duals of a JSON solution, or the statuses of an MPS basis file, of
// whatever model.
RITZLP_API Start read_start(const std::string& path);

}  // namespace ritzlp
