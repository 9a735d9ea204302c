#include "io/text/input_stream.hpp"

#include <algorithm>
#include <utility>

#include "io/text/decompress.hpp"

namespace ritzlp {

InputStream::InputStream(const std::string& path) : file_(path) {
  constexpr std::size_t kMagicBytes = 8;
  const std::string_view front = peek(kMagicBytes);
  const Read rest = [this](std::span<char> room) { return file_.read(room); };
  unpack_ = unpack({name(), front, ended_ ? nullptr : rest, file_.size().value_or(0)});
  if (!unpack_) return;
  packed_front_ = std::exchange(front_, Bytes());
  ended_ = false;
}

std::size_t InputStream::read_more(std::span<char> room) {
  return unpack_ ? unpack_(room) : file_.read(room);
}

std::string_view InputStream::peek(std::size_t count) {
  const Read read = [this](std::span<char> room) { return read_more(room); };
  ended_ = ended_ || front_.fill(name(), read, count);
  return front_.view();
}

Bytes InputStream::take_all() {
  if (unpack_ || !front_.map(file_)) peek(SIZE_MAX);
  refuse_other_archives(front_.view(), name());
  return std::move(front_);
}

std::size_t InputStream::read(std::span<char> room) {
  const std::string_view waiting = front_.view().substr(front_read_, room.size());
  if (waiting.empty()) {
    const std::size_t count = ended_ ? 0 : read_more(room);
    ended_ = count == 0;
    return count;
  }
  std::copy(waiting.begin(), waiting.end(), room.begin());
  front_read_ += waiting.size();
  const std::size_t count = waiting.size();
  if (front_read_ == front_.view().size()) {
    front_ = Bytes();
    front_read_ = 0;
  }
  return count;
}

}  // namespace ritzlp
