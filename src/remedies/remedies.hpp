// What is tried when a solve has ended without a verdict.
#pragma once

#include "driver/search.hpp"

namespace ritzlp {

// Collective. Takes remedies until the user's model has a verdict, none applies, or no solve is
// left.
void apply_remedies(Search& search);

}  // namespace ritzlp
