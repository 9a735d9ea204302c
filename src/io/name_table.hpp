// Finds a row or a column by name.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

// An open-addressing index over a list of names that the caller owns. A name of up to 8 bytes is
// held in its slot, so that finding it touches one cache line.
class NameTable {
 public:
  static constexpr Index kMissing = -1;

  explicit NameTable(const std::vector<std::string>& names) : names_(names) { resize(0); }

  Index find(std::string_view name) const;

  // Starts to load what find(name) will need.
  void prefetch(std::string_view name) const;

  // Indexes the last name of the list, unless an earlier one is equal: then returns false.
  bool index_last();

  // Indexes the whole list afresh, several times faster than name by name. Returns each name that
  // was left out as a repeat, in order, as (its position, the position of its first occurrence).
  std::vector<std::pair<Index, Index>> index_all();

 private:
  struct Slot {
    std::uint64_t key = 0;  // a short name itself, or the hash of a long one
    std::uint32_t length = 0;
    Index position = kMissing;
  };

  void resize(std::size_t count);
  std::size_t home(std::uint64_t key) const;
  std::size_t probe(std::string_view name, std::uint64_t key) const;
  Index insert(Index position, std::uint64_t key);

  const std::vector<std::string>& names_;
  std::vector<Slot> slots_;
};

// Replaces each empty name by generated(position), and appends _2, _3 and so on to a name until it
// is the only one of its kind. Given names have first claim. Returns the given names that were
// repeats, as NameTable::index_all() does.
std::vector<std::pair<Index, Index>> make_names_unique(
    std::vector<std::string>& names, const std::function<std::string(Index)>& generated);

}  // namespace ritzlp
