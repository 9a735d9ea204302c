#include "io/name_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "model/prefetch.hpp"
#include "model/reserve.hpp"

namespace ritzlp {
namespace {

constexpr std::size_t kShortName = sizeof(std::uint64_t);

// Among names of one length up to kShortName, equal keys mean equal names.
inline std::uint64_t key_of(std::string_view name) {
  const std::size_t length = name.size();
  if (length > kShortName) return XXH3_64bits(name.data(), length);
  if (length >= 4) {
    std::uint32_t front = 0, back = 0;
    std::memcpy(&front, name.data(), 4);
    std::memcpy(&back, name.data() + length - 4, 4);
    return std::uint64_t{front} << 32 | back;
  }
  std::uint64_t key = 0;
  for (const char c : name) key = key << 8 | static_cast<unsigned char>(c);
  return key;
}

}  // namespace

void NameTable::resize(std::size_t count) {
  // At most half full now, and two thirds before the next resize; home() addresses 2^32 slots.
  const std::size_t size = std::min<std::size_t>(2 * count + 16, UINT32_MAX);
  slots_ = std::vector<Slot>();
  reserve_large(slots_, size);
  slots_.resize(size);
}

std::size_t NameTable::home(std::uint64_t key) const {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  key *= kGoldenRatio;
  key = (key ^ key >> 32) * kGoldenRatio;
  return (key >> 32) * slots_.size() >> 32;
}

// The slot that holds `name`, or the free one where it belongs.
inline std::size_t NameTable::probe(std::string_view name, std::uint64_t key) const {
  for (std::size_t s = home(key);; s = s + 1 == slots_.size() ? 0 : s + 1) {
    const Slot& slot = slots_[s];
    if (slot.position == kMissing) return s;
    if (slot.key == key && slot.length == static_cast<std::uint32_t>(name.size()) &&
        (name.size() <= kShortName || names_[slot.position] == name)) {
      return s;
    }
  }
}

Index NameTable::insert(Index position, std::uint64_t key) {
  const std::string& name = names_[position];
  Slot& slot = slots_[probe(name, key)];
  if (slot.position == kMissing) slot = {key, static_cast<std::uint32_t>(name.size()), position};
  return slot.position;
}

Index NameTable::find(std::string_view name) const {
  return slots_[probe(name, key_of(name))].position;
}

void NameTable::prefetch(std::string_view name) const {
  ritzlp::prefetch(&slots_[home(key_of(name))]);
}

bool NameTable::index_last() {
  if (3 * names_.size() > 2 * slots_.size()) {
    const std::vector<Slot> old = std::move(slots_);
    resize(names_.size() * 3 / 2);
    for (const Slot& slot : old) {
      if (slot.position == kMissing) continue;
      std::size_t s = home(slot.key);
      while (slots_[s].position != kMissing) s = s + 1 == slots_.size() ? 0 : s + 1;
      slots_[s] = slot;
    }
  }
  const auto last = static_cast<Index>(names_.size() - 1);
  return insert(last, key_of(names_.back())) == last;
}

std::vector<std::pair<Index, Index>> NameTable::index_all() {
  resize(names_.size());
  std::vector<std::pair<Index, Index>> repeats;
  // A batch's slots are all requested before the first is used, so their cache misses overlap.
  std::array<std::uint64_t, 32> keys{};
  for (std::size_t start = 0; start < names_.size(); start += keys.size()) {
    const std::size_t count = std::min(keys.size(), names_.size() - start);
    for (std::size_t k = 0; k < count; ++k) {
      keys[k] = key_of(names_[start + k]);
      ritzlp::prefetch(&slots_[home(keys[k])]);
    }
    for (std::size_t k = 0; k < count; ++k) {
      const auto position = static_cast<Index>(start + k);
      const Index first = insert(position, keys[k]);
      if (first != position) repeats.emplace_back(position, first);
    }
  }
  return repeats;
}

std::vector<std::pair<Index, Index>> make_names_unique(
    std::vector<std::string>& names, const std::function<std::string(Index)>& generated) {
  NameTable given(names);
  std::vector<std::pair<Index, Index>> repeats = given.index_all();
  std::erase_if(repeats, [&](const auto& repeat) { return names[repeat.first].empty(); });

  // The new names are kept apart until the end, since `given` reads the old ones.
  std::vector<std::string> fresh;
  std::vector<Index> positions;
  NameTable taken(fresh);
  const auto rename = [&](Index position, const std::string& stem, Index& uses) {
    positions.push_back(position);
    fresh.emplace_back();
    do {
      fresh.back() = ++uses == 1 ? stem : stem + '_' + std::to_string(uses);
    } while (given.find(fresh.back()) != NameTable::kMissing || !taken.index_last());
  };
  std::vector<Index> uses(repeats.empty() ? 0 : names.size(), 1);
  for (const auto& [position, first] : repeats) rename(position, names[first], uses[first]);
  for (Index position = 0; position < std::ssize(names); ++position) {
    Index no_uses = 0;
    if (names[position].empty()) rename(position, generated(position), no_uses);
  }
  for (std::size_t k = 0; k < fresh.size(); ++k) names[positions[k]] = std::move(fresh[k]);
  return repeats;
}

}  // namespace ritzlp
