// The exceptions of the library. A collective call throws the same one on every rank.
#pragma once

#include <stdexcept>

#include "ritzlp/export.h"

namespace ritzlp {

// Bad input or usage. The message is complete: it names the file, the line and the cause.
class RITZLP_API InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The run could not go on for a reason outside the model: memory, disk, or a fault of ours.
class RITZLP_API RuntimeError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ritzlp
