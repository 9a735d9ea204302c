// Storage for arrays that are large and filled once.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <vector>

namespace ritzlp {

// Reserves room and asks for huge pages in it, since page faults would otherwise take longer than
// parsing. Room that is never written costs no memory, so `count` may be a generous guess.
template <class T>
void reserve_large(std::vector<T>& array, std::size_t count) {
  array.reserve(count);
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t kHugePage = 2 << 20;
  const auto start = reinterpret_cast<std::uintptr_t>(array.data());
  const std::uintptr_t first = (start + kHugePage - 1) / kHugePage * kHugePage;
  const std::uintptr_t last = (start + count * sizeof(T)) / kHugePage * kHugePage;
  if (first < last) madvise(reinterpret_cast<void*>(first), last - first, MADV_HUGEPAGE);
#endif
}

}  // namespace ritzlp
