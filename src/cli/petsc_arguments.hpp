// Separates PETSc's options, with one dash, from ours, with two.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace ritzlp::cli {

enum class OptionKind { kUnknown, kFlag, kValued };

struct SplitArguments {
  std::vector<std::string> ours, petsc;
};

// `kind_of` describes one of our options, given as "--name". The word after a PETSc option is that
// option's value, unless it is needed as the model and is named like one. Throws InputError for one
// of our options with a single dash, which PETSc would ignore in silence. A PETSc option that
// means the same as one of ours, such as -ksp_rtol, is turned into that.
SplitArguments split_arguments(const std::vector<std::string>& arguments,
                               const std::function<OptionKind(const std::string&)>& kind_of);

}  // namespace ritzlp::cli
