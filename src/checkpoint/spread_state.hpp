// A checkpoint whose long vectors are spread over the ranks. Only rank 0 opens the file, and it
// holds one other rank's part of one vector at a time. Every function is collective.
#pragma once

#include <optional>
#include <string>

#include "checkpoint/state.hpp"
#include "spread/layout.hpp"

namespace ritzlp {

// The file has each long vector in the order of the ranks, and rank 0's other fields.
void write_spread(Team& team, const std::string& path, const checkpoint::State& state);

// All ranks get the other fields, and a share of each long vector.
std::optional<checkpoint::State> read_spread(Team& team, const std::string& path);

// Moves such a vector to the given ranges. Returns false, and leaves it, if its length is another.
bool move_to(Team& team, const Ranges& ranges, std::vector<double>& values);

// checkpoint::hash_of() the whole model.
std::uint64_t hash_of_parts(Team& team, const Model& part, const PartLayout& layout);

}  // namespace ritzlp
