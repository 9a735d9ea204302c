// Finds rows, or columns, that are multiples of each other, in time linear in the nonzeros.
#pragma once

#include <functional>
#include <span>

#include "presolve/dynamic_matrix.hpp"

namespace ritzlp::reduction {

enum class Lines { kRows, kColumns };

// A line is `scale` times the vector that its class has in common.
struct Multiple {
  Index line;
  double scale;
};

// Visits each class of two or more lines. The visitor may reorder the class and remove its lines.
void for_each_parallel_class(const DynamicMatrix& a, Lines lines,
                             const std::function<void(std::span<Multiple>)>& visit);

}  // namespace ritzlp::reduction
