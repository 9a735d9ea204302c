// Names as keys of one size, and a table of them.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "model/prefetch.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

// A 96-bit hash, which stands for its name. Among 10^9 names, the chance that any two have the same
// key is below 10^-11. Each word serves one choice: of a slot, of a rank, and of a cache's entry.
struct NameKey {
  std::uint32_t slot_bits = 0, rank_bits = 0, cache_bits = 0;
  bool operator==(const NameKey&) const = default;
};

NameKey name_key(std::string_view name);

// Maps keys to numbers that are not negative, by open addressing.
class KeyTable {
 public:
  static constexpr Index kMissing = -1;

  KeyTable() { reserve_more(0); }

  // Makes room for `count` more keys.
  void reserve_more(std::size_t count);
  // Returns the number that `key` has, or else gives it `number` and returns kMissing. There must
  // be room.
  Index insert(const NameKey& key, Index number) {
    Slot& slot = slots_[probe(key)];
    if (slot.number != kMissing) return slot.number;
    slot = {key, number};
    ++count_;
    return kMissing;
  }
  Index find(const NameKey& key) const { return slots_[probe(key)].number; }
  void prefetch(const NameKey& key) const { ritzlp::prefetch(&slots_[home(key)]); }

 private:
  struct Slot {
    NameKey key;
    Index number = kMissing;
  };

  std::size_t home(const NameKey& key) const { return key.slot_bits * slots_.size() >> 32; }
  // The slot that holds `key`, or the free one where it belongs.
  std::size_t probe(const NameKey& key) const {
    std::size_t s = home(key);
    while (slots_[s].number != kMissing && slots_[s].key != key) {
      s = s + 1 == slots_.size() ? 0 : s + 1;
    }
    return s;
  }

  std::vector<Slot> slots_;
  std::size_t count_ = 0;
};

}  // namespace ritzlp
