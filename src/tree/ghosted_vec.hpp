// PETSc Vecs whose arrays are whole row vectors, so that a kernel can work on them without a copy.
#pragma once

#include "comm/petsc.hpp"
#include "tree/row_tree.hpp"

namespace ritzlp {

// Collective. A Vec of the owned rows, with room for the ghosts behind them, unless it has no
// rows. Its duplicates have that room too. Only the tree can fill it; VecGhostUpdateBegin() cannot.
VecHandle ghosted_vec(const RowTree& tree);

// Whether the array of this Vec of the owned rows is a row vector. Anyone may overwrite its ghosts.
bool holds_row_vector(Vec vec, const RowTree& tree);

}  // namespace ritzlp
