#include "presolve/stack.hpp"

namespace ritzlp::reduction {

Stack::Stack(const SparseMatrix& a) {
  constexpr std::size_t kBytesPerRow = 192;
  steps_.reserve(kBytesPerRow * a.rows);
  index_.reserve(a.nonzeros());
  value_.reserve(a.nonzeros());
}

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
  for (const std::byte* end = steps_.data() + used_; end != steps_.data();) {
    end -= sizeof(Undo);
    Undo undo_step = nullptr;
    std::memcpy(&undo_step, end, sizeof(Undo));
    end = undo_step(end, *this, point);
  }
}

void Stack::redo_all(Point& point) const {
  for (const auto& [place, redo_step] : redos_) redo_step(steps_.data() + place, *this, point);
}

}  // namespace ritzlp::reduction
