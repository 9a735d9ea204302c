#include "presolve/stack.hpp"

namespace ritzlp::reduction {

Saved Stack::save(std::span<const Link> line, Index except) {
  const auto begin = static_cast<Offset>(index_.size());
  for (const Link& link : line) {
    if (link.index == except) continue;
    index_.push_back(link.index);
    value_.push_back(link.value);
  }
  return {begin, static_cast<Offset>(index_.size())};
}

void Stack::undo_all(Point& point) const {
  for (auto page = pages_.rbegin(); page != pages_.rend(); ++page) {
    for (const std::byte* end = page->data() + page->size(); end != page->data();) {
      end -= sizeof(Undo);
      Undo undo_step = nullptr;
      std::memcpy(&undo_step, end, sizeof(Undo));
      end = undo_step(end, *this, point);
    }
  }
}

std::byte* Stack::extend(std::size_t bytes) {
  constexpr std::size_t kPageBytes = 1 << 16;
  if (pages_.empty() || pages_.back().size() + bytes > kPageBytes) {
    pages_.emplace_back().reserve(kPageBytes);
  }
  std::vector<std::byte>& page = pages_.back();
  page.resize(page.size() + bytes);
  return page.data() + page.size() - bytes;
}

}  // namespace ritzlp::reduction
