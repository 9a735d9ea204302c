// Large blocks are mapped and unmapped one by one, so that freeing them lowers the memory in use.
// The rest stay in one heap that is seldom trimmed. Both ask for huge pages, which many systems
// give only on request, and which also spare the sparse kernels TLB misses.
#include "cli/allocation.hpp"

#include <cstdlib>

#if defined(__GLIBC__) && !defined(RITZLP_SANITIZE)
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <cstdint>
#include <new>

namespace {

// Two huge pages: a block of this size holds a whole one, wherever it starts.
constexpr int kMappedSize = 4 << 20;
// The heap grows by several huge pages at once, so that they are advised before their first use.
constexpr int kHeapStep = 8 << 20;
constexpr int kKeptFree = 16 << 20;
// Only blocks of this size look at the heap's end, so small ones pay nothing.
constexpr std::size_t kWatchedSize = 64 << 10;

std::uintptr_t heap_start = 0;  // 0 until tune_allocation()
std::atomic<std::uintptr_t> advised_end = 0;

std::uintptr_t heap_end() { return reinterpret_cast<std::uintptr_t>(sbrk(0)); }

void ask_for_huge_pages(std::uintptr_t start, std::uintptr_t end) {
  start -= start % static_cast<std::uintptr_t>(getpagesize());
  madvise(reinterpret_cast<void*>(start), end - start, MADV_HUGEPAGE);
}

void advise(std::uintptr_t block, std::size_t size) {
  const std::uintptr_t end = heap_end();
  if (advised_end.exchange(end) != end) ask_for_huge_pages(heap_start, end);
  if (block < heap_start || block >= end) ask_for_huge_pages(block, block + size);
}

}  // namespace

void ritzlp::cli::tune_allocation() {
  mallopt(M_ARENA_MAX, 1);  // what the reading thread frees then serves the solver
  mallopt(M_MMAP_THRESHOLD, kMappedSize);
  mallopt(M_TOP_PAD, kHeapStep);
  mallopt(M_TRIM_THRESHOLD, kKeptFree);
  heap_start = heap_end();
}

void ritzlp::cli::release_free_memory() { malloc_trim(0); }

void* operator new(std::size_t size) {
  void* block = std::malloc(size > 0 ? size : 1);
  if (!block) throw std::bad_alloc();
  if (size >= kWatchedSize && heap_start != 0) {
    advise(reinterpret_cast<std::uintptr_t>(block), size);
  }
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#else
void ritzlp::cli::tune_allocation() {}
void ritzlp::cli::release_free_memory() {}
#endif
