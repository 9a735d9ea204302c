// A hint to load memory that is about to be used.
#pragma once

namespace ritzlp {

inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  // Without this, GCC finds a function that only prefetches to have no effect, and drops its calls.
  asm volatile("");
}

}  // namespace ritzlp
