// Finds the number of a row or a column by its name. Each name is kept by the rank that its key
// picks, so no rank holds more than its share.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "comm/team.hpp"
#include "parallel_io/key_table.hpp"

namespace ritzlp {

// Every method is collective, and answers each of this rank's keys.
class Directory {
 public:
  static constexpr Index kMissing = KeyTable::kMissing;

  explicit Directory(Team& team) : team_(&team) {}

  // Enters the keys in the order of the ranks. The answer is kMissing for a new key. A key that is
  // already there keeps its number, which is the answer.
  std::vector<Index> add(std::span<const NameKey> keys, std::span<const Index> numbers);
  std::vector<Index> find(std::span<const NameKey> keys) const;
  void clear() { table_ = {}; }

 private:
  Team* team_;
  KeyTable table_;
};

std::vector<NameKey> name_keys(std::span<const std::string> names);

}  // namespace ritzlp
