#include "io/text/line_blocks.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <new>
#include <utility>

namespace ritzlp {

std::size_t whole_lines(std::string_view text) {
  for (std::size_t length = text.size(); length > 0; --length) {
    if (starts_line(text[length - 1], length < text.size() ? text[length] : '\n')) return length;
  }
  return 0;
}

LineBlocks::LineBlocks(std::unique_ptr<InputStream> input, std::size_t bytes)
    : input_(std::move(input)), bytes_(bytes) {
  is_mapped_ = !map(1).empty();
}

std::string_view LineBlocks::next() {
  for (std::size_t bytes = bytes_;; bytes *= 2) {
    require_text_fits(bytes, input_->name());
    const std::string_view text = is_mapped_ ? map(bytes) : read(bytes);
    if (is_mapped_ && text.empty() && passed_ < input_->size()) throw std::bad_alloc();
    const std::size_t length = text.size() < bytes ? text.size() : whole_lines(text);
    if (length == 0 && !text.empty()) continue;
    passed_ += length;
    return text.substr(0, length);
  }
}

// Returns nothing if it fails.
std::string_view LineBlocks::map(std::size_t bytes) {
  unmap();
  const std::size_t skipped = passed_ % static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t length = std::min(bytes, input_->size().value_or(0) - passed_);
  if (length == 0) return {};
  void* area = mmap(nullptr, skipped + length, PROT_READ, MAP_PRIVATE | MAP_POPULATE,
                    input_->descriptor(), static_cast<off_t>(passed_ - skipped));
  if (area == MAP_FAILED) return {};
  mapping_ = {static_cast<char*>(area), skipped + length};
  return {mapping_.data() + skipped, length};
}

void LineBlocks::unmap() {
  if (!mapping_.empty()) munmap(mapping_.data(), mapping_.size());
  mapping_ = {};
}

std::string_view LineBlocks::read(std::size_t bytes) {
  buffer_.resize(std::max(buffer_.size(), bytes));
  filled_ -= passed_;
  std::memmove(buffer_.data(), buffer_.data() + std::exchange(passed_, 0), filled_);
  while (filled_ < bytes) {
    const std::size_t count = input_->read({buffer_.data() + filled_, bytes - filled_});
    if (count == 0) break;
    filled_ += count;
  }
  return {buffer_.data(), std::min(filled_, bytes)};
}

}  // namespace ritzlp
