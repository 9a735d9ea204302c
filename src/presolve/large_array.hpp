// Arrays that ask for huge pages. Presolve touches most of its memory only a few times, so page
// faults would otherwise take as long as the reductions.
#pragma once

#include <cstddef>
#include <vector>

namespace ritzlp::reduction {

// Large blocks come straight from the system, and go back to it when freed.
void* allocate_large(std::size_t bytes);
void free_large(void* block, std::size_t bytes) noexcept;

template <class T>
struct LargeAllocator {
  using value_type = T;

  LargeAllocator() = default;
  template <class U>
  explicit LargeAllocator(const LargeAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_large(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { free_large(block, count * sizeof(T)); }
  bool operator==(const LargeAllocator&) const = default;
};

template <class T>
using LargeArray = std::vector<T, LargeAllocator<T>>;

}  // namespace ritzlp::reduction
