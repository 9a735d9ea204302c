// Presolve of a model that lies in blocks. Each rank reduces its own with the border frozen, and
// the ranks then add up what they did to the border.
#pragma once

#include <functional>

#include "partition/model_block.hpp"
#include "presolve/presolve.hpp"

namespace ritzlp {

// Collective. `model` is the block's. The result is solvable on all ranks or on none, and its model
// is shared as the block is. A row of the border that has become redundant loses its sides.
Presolved presolve_block(Model model, const ModelBlock& block, const std::function<bool()>& stop);

}  // namespace ritzlp
