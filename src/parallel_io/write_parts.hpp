// Writes the files of a model that is spread over the ranks. They have the bytes that the functions
// of ritzlp/io.hpp give the whole model. Where all ranks can see the file, each writes its own
// ranges, and otherwise rank 0 writes all. Every function is collective, and throws on all ranks.
#pragma once

#include <string>

#include "comm/team.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp {

// The status and the objective are rank 0's.
void write_solution(Team& team, const std::string& path, const Model& part,
                    const Solution& solution);

// Rank 0 gathers the model, as it does for the crossover.
void write_basis(Team& team, const std::string& path, const Model& part, const Solution& solution);
void write_iis(Team& team, const std::string& path, const Model& part, const Solution& solution);

// For a valid model without names.
void write_unnamed_model(Team& team, const std::string& path, const Model& part);

}  // namespace ritzlp
