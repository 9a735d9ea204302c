#include "parallel_io/key_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <utility>

#include "model/reserve.hpp"

namespace ritzlp {

NameKey name_key(std::string_view name) {
  const XXH128_hash_t hash = XXH3_128bits(name.data(), name.size());
  return {static_cast<std::uint32_t>(hash.low64), static_cast<std::uint32_t>(hash.low64 >> 32),
          static_cast<std::uint32_t>(hash.high64)};
}

void KeyTable::reserve_more(std::size_t count) {
  // At most half full now, and two thirds before it grows again; home() addresses 2^32 slots.
  const std::size_t needed = count_ + count;
  if (3 * needed < 2 * slots_.size()) return;
  const std::vector<Slot> old = std::exchange(slots_, {});
  const std::size_t size = std::min<std::size_t>(2 * needed + 16, UINT32_MAX);
  reserve_large(slots_, size);
  slots_.resize(size);
  for (const Slot& slot : old) {
    if (slot.number != kMissing) slots_[probe(slot.key)] = slot;
  }
}

}  // namespace ritzlp
