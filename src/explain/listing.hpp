// Puts names to the members of a proof, and to the limits that a point violates. Each rank lists
// its own rows and columns, and join() merges the lists.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "explain/shares.hpp"
#include "ritzlp/explanation.hpp"

namespace ritzlp {

// A rank's own rows and columns. The model gives their limits and names, and the solution their
// values.
struct Listed {
  const Model& part;
  const Solution& solution;
  Index first_row = 0, first_column = 0;
};

// "flow[north, 3]" belongs to "flow", and "flow_12" to "flow_#".
std::string family_of(std::string_view name);

// Fills the members, the suspects and the families.
Explanation list_proof(const Listed& own, const Shares& shares);

// Fills the moves and the repair, with the limits that are violated by more than
// allowance(is_row, index).
Explanation list_violations(const Listed& own, const std::function<double(bool, Index)>& allowance);

// The result's lists are ordered and cut to their length.
Explanation join(std::span<const Explanation> parts);

// Of a whole model's certificate or ray, without a repair.
Explanation explain_proof(const Model& model, const Solution& solution, double tolerance);

}  // namespace ritzlp
