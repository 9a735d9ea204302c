// Reads a CPLEX LP file on all ranks at once.
#pragma once

#include "parallel_io/text_pieces.hpp"
#include "ritzlp/distributed.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {

// Collective. The parts, the warnings and the InputError are those of read_lp() on the whole text.
// Rank 0 gets the warnings. Throws Stopped if the team asks for that.
//
// A few rare texts are read by rank 0 alone, which then has the whole model: see docs/formats.md.
ModelPart read_lp_in_pieces(Team& team, TextPieces& pieces, const ReadOptions& options);

}  // namespace ritzlp
