// Storage for arrays that are large and filled once, where page faults would take longer than the
// filling.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace ritzlp {

inline constexpr std::size_t kHugePage = 2 << 20;

// Asks for the huge pages that lie wholly inside the block.
inline void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  const auto start = reinterpret_cast<std::uintptr_t>(block);
  const std::uintptr_t first = (start + kHugePage - 1) / kHugePage * kHugePage;
  const std::uintptr_t last = (start + bytes) / kHugePage * kHugePage;
  if (first < last) madvise(reinterpret_cast<void*>(first), last - first, MADV_HUGEPAGE);
#endif
}

// Room that is never written costs no memory, so `count` may be a generous guess.
template <class T>
void reserve_large(std::vector<T>& array, std::size_t count) {
  array.reserve(count);
  prefer_huge_pages(array.data(), count * sizeof(T));
}

}  // namespace ritzlp
