// Reads MPS on all ranks at once.
#pragma once

#include "parallel_io/text_pieces.hpp"
#include "ritzlp/distributed.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {

// Collective. The parts form the model that read_mps() gives, and each has its name, sense and
// offset. Rank 0 gets the same warnings, and all ranks the same InputError. May throw Stopped.
ModelPart read_mps_in_pieces(Team& team, TextPieces& pieces, const ReadOptions& options);

}  // namespace ritzlp
