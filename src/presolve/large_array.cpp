#include "presolve/large_array.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <new>

#include "model/reserve.hpp"

namespace ritzlp::reduction {
namespace {

// A huge page that would be less than half full is not worth its memory, nor the time to clear it.
constexpr std::size_t kLarge = kHugePage / 2;

std::size_t round_up(std::size_t bytes) { return (bytes + kHugePage - 1) / kHugePage * kHugePage; }

std::size_t distance_to_boundary(const void* place) {
  const auto address = reinterpret_cast<std::uintptr_t>(place);
  return round_up(address) - address;
}

}  // namespace

void* allocate_large(std::size_t bytes) {
  if (bytes < kLarge) return ::operator new(bytes);
  const std::size_t size = round_up(bytes);
  void* mapped =
      mmap(nullptr, size + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const std::size_t head = distance_to_boundary(mapped);
  std::byte* block = static_cast<std::byte*>(mapped) + head;
  if (head > 0) munmap(mapped, head);
  munmap(block + size, kHugePage - head);
  prefer_huge_pages(block, std::min(size, bytes + kLarge));
  return block;
}

void free_large(void* block, std::size_t bytes) noexcept {
  if (bytes < kLarge) {
    ::operator delete(block);
  } else {
    munmap(block, round_up(bytes));
  }
}

}  // namespace ritzlp::reduction
