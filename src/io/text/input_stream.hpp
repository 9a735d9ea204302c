// The contents of an input file as a stream, unpacked if it is compressed.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/text/bytes.hpp"
#include "io/text/input_file.hpp"

namespace ritzlp {

// Every failure throws InputError, with the message of Bytes::load() or decompress().
class InputStream {
 public:
  explicit InputStream(const std::string& path);
  InputStream(const InputStream&) = delete;
  InputStream& operator=(const InputStream&) = delete;

  const std::string& name() const { return file_.name(); }
  // Known for a regular file that is not compressed.
  std::optional<std::size_t> size() const { return unpack_ ? std::nullopt : file_.size(); }
  int descriptor() const { return file_.descriptor(); }
  bool is_packed() const { return unpack_ != nullptr; }
  // Whether opening name() again gives the same contents.
  bool is_repeatable() const { return file_.size().has_value(); }
  // See InputFile::watch().
  void watch(std::function<void()> check) { file_.watch(std::move(check)); }

  // Before the first read(): the front of the contents, with at least `count` bytes unless it is
  // all of them. It stays to be read.
  std::string_view peek(std::size_t count);
  // Before the first read(): all the contents, which ends the use of this object.
  Bytes take_all();

  // Fills the front of `room`, and returns with how much. That is 0 only at the end.
  std::size_t read(std::span<char> room);

 private:
  std::size_t read_more(std::span<char> room);

  InputFile file_;
  Bytes packed_front_;
  Read unpack_;  // null for a plain file
  Bytes front_;
  std::size_t front_read_ = 0;
  bool ended_ = false;  // nothing follows the front
};

}  // namespace ritzlp
