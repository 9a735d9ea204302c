// A list that the ranks build in turns: in each step rank 0 adds a run of items, then rank 1, and
// so on. Each keeps what it has added until the list is complete.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "comm/route.hpp"
#include "model/reserve.hpp"

namespace ritzlp {

// How many items one rank has after each step. All ranks take the same steps.
using StepEnds = std::vector<Offset>;

// Where the items of a complete list are. An item's number counts within the whole list, and its
// position within the items of the rank that added it.
class Runs {
 public:
  // Collective.
  Runs(Team& team, const StepEnds& ends);

  Offset total() const { return start_.back(); }
  std::size_t steps() const { return own_.size() - 1; }
  // This rank's run of a step lies from position(step) to position(step + 1).
  Offset position(std::size_t step) const { return own_[step]; }
  // The number of that run's first item.
  Offset number(std::size_t step) const { return start_[step * team_.size() + team_.rank()]; }
  // The step in which this rank added an item, if it did.
  std::optional<std::size_t> step_of(Offset item) const;

  // Collective. Takes the items that this rank added, and returns those of its range.
  template <class T>
  std::vector<T> deliver(std::vector<T> added, const Ranges& to) const {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> range;
    reserve_large(range, to.size(team_.rank()));
    range.resize(to.size(team_.rank()));
    deliver_bytes(added.data(), range.data(), sizeof(T), to);
    return range;
  }

 private:
  void deliver_bytes(const void* added, void* range, Offset bytes_each, const Ranges& to) const;

  Team& team_;
  std::vector<Offset> start_;  // by step, and within that by rank
  std::vector<Offset> own_;
};

// Such a list of names.
class NameRuns {
 public:
  void reserve(std::size_t names, std::size_t bytes);
  void add(std::string_view name) {
    text_.insert(text_.end(), name.begin(), name.end());
    lengths_.push_back(static_cast<std::uint32_t>(name.size()));
  }
  void end_step();
  const StepEnds& ends() const { return ends_; }

  // Collective. `runs` was made from ends(). Returns the names of this rank's range, and keeps
  // none.
  std::vector<std::string> deliver(Team& team, const Runs& runs, const Ranges& to);

 private:
  std::vector<char> text_;
  std::vector<std::uint32_t> lengths_;
  StepEnds ends_, text_ends_;
};

}  // namespace ritzlp
