// The checkpoint file, as docs/checkpoints.md lays it out. Every release reads every earlier
// version, so a change of layout takes a new version and a new sample in tests/checkpoint/data.
#pragma once

#include <optional>
#include <string>

#include "checkpoint/state.hpp"

namespace ritzlp::checkpoint {

// Replaces the file atomically, or throws RuntimeError and leaves it as it was.
void write(const std::string& path, const State& state);

// Empty if there is no such file. Throws InputError if it is damaged, or not a checkpoint.
std::optional<State> read(const std::string& path);

}  // namespace ritzlp::checkpoint
