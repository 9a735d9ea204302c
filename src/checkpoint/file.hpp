// The checkpoint file, whose layout heads file.cpp. Every release reads every earlier
// version, so a change of layout takes a new version and a new sample in tests/checkpoint/data.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "checkpoint/state.hpp"

namespace ritzlp::checkpoint {

using Put = std::function<void(std::string_view bytes)>;

// More entries for each long vector, which follow those in the state.
struct Continuation {
  std::array<Offset, kLongVectors> length{};
  std::function<void(int vector, const Put&)> pour = [](int, const Put&) {};
};

// Replaces the file atomically, or throws RuntimeError and leaves it as it was.
void write(const std::string& path, const State& state, const Continuation& rest = {});

// Is given the entries from `first` on of a long vector, part after part.
using Take =
    std::function<void(int vector, Offset length, Offset first, std::span<const double> values)>;

// Empty if there is no such file. Throws InputError if it is damaged, or not a checkpoint. With
// `take`, the long vectors of the state stay empty.
std::optional<State> read(const std::string& path, const Take& take = {});

// True if the file begins as a checkpoint does whose form is not in blocks.
bool is_of_a_whole_form(const std::string& path);

}  // namespace ritzlp::checkpoint
