#include "io/text/bytes.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <new>

#include "io/text/input_file.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

std::size_t page_size() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

// The least of physical memory, the address-space limit and a container's limit.
std::size_t usable_memory() {
  std::size_t memory = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * page_size();
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0) memory = std::min<std::size_t>(memory, limit.rlim_cur);
  for (const char* file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    std::size_t container = 0;
    if (std::ifstream(file) >> container) memory = std::min(memory, container);
  }
  return memory;
}

}  // namespace

Bytes::Bytes(std::string_view contents) { append(contents); }

Bytes::~Bytes() {
  if (mapped_) {
    munmap(data_, capacity_);
  } else {
    std::free(data_);
  }
}

Bytes Bytes::load(const std::string& path) {
  InputFile file(path);
  Bytes bytes;
  if (bytes.map(file)) return bytes;
  bytes.fill(file.name(), [&](std::span<char> room) { return file.read(room); });
  return bytes;
}

bool Bytes::fill(const std::string& path, const Read& read, std::size_t enough) {
  constexpr std::size_t kBlock = 1 << 18;
  while (size_ < enough) {
    const std::size_t count = read(prepare(kBlock));
    commit(count);
    if (count == 0) return true;
    require_text_fits(size_, path);
  }
  return false;
}

bool Bytes::map(const InputFile& file) {
  const std::size_t size = file.size().value_or(0);
  if (size == 0) return false;
  require_text_fits(size, file.name());
  // The file goes over a longer anonymous mapping, which supplies the padding.
  const std::size_t length = size + kPadding;
  void* area = mmap(nullptr, length, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (area == MAP_FAILED) return false;
  if (mmap(area, size, PROT_READ, MAP_PRIVATE | MAP_FIXED, file.descriptor(), 0) == MAP_FAILED) {
    munmap(area, length);
    return false;
  }
  std::free(data_);
  data_ = static_cast<char*>(area);
  size_ = size;
  capacity_ = length;
  mapped_ = true;
  return true;
}

std::span<char> Bytes::prepare(std::size_t count) {
  const std::size_t needed = size_ + count + kPadding;
  if (needed > capacity_) {
    // realloc moves a large block by remapping its pages, where a vector would copy them.
    const std::size_t capacity = std::max(needed, capacity_ + capacity_ / 2);
    void* grown = std::realloc(data_, capacity);
    if (grown == nullptr) throw std::bad_alloc();
    data_ = static_cast<char*>(grown);
    capacity_ = capacity;
  }
  return {data_ + size_, count};
}

void Bytes::commit(std::size_t count) {
  size_ += count;
  std::memset(data_ + size_, 0, kPadding);
}

void Bytes::append(std::string_view more) {
  std::copy(more.begin(), more.end(), prepare(more.size()).data());
  commit(more.size());
}

void Bytes::release_before(const char* position) const {
  if (mapped_) madvise(data_, (position - data_) / page_size() * page_size(), MADV_DONTNEED);
}

void Bytes::swap(Bytes& other) noexcept {
  std::swap(data_, other.data_);
  std::swap(size_, other.size_);
  std::swap(capacity_, other.capacity_);
  std::swap(mapped_, other.mapped_);
}

void require_text_fits(std::size_t size, const std::string& path) {
  static const std::size_t limit = usable_memory() / 3;
  if (size <= limit) return;
  throw InputError(fmt::format("{}: the text is over {} MiB, a third of the memory available", path,
                               limit >> 20));
}

}  // namespace ritzlp
