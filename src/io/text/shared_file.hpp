// A regular file that several processes use at once, each in its own ranges of bytes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/text/bytes.hpp"
#include "io/text/descriptor.hpp"

namespace ritzlp {

// Tells the file itself from another at the same path on another machine, even from a copy.
struct FileIdentity {
  std::uint64_t inode = 0, size = 0;
  std::int64_t seconds = 0, nanoseconds = 0;  // of its last change
  bool operator==(const FileIdentity&) const = default;
};

// Empty unless the path leads to a regular file to which this process has the `access` of
// access(2).
std::optional<FileIdentity> identify(const std::string& path, int access);

// Every failure throws InputError.
class SharedInput {
 public:
  SharedInput(const std::string& path, std::size_t size);

  // The lines that start in [begin, end). So ranges that adjoin give the text without gap or
  // overlap.
  Bytes lines(std::size_t begin, std::size_t end) const;

 private:
  void read(std::size_t at, std::span<char> room) const;
  std::size_t line_start(std::size_t from, std::size_t limit) const;

  std::string path_;
  std::size_t size_;
  Descriptor file_;
};

// Every failure throws RuntimeError, which names `name`.
class SharedOutput {
 public:
  SharedOutput(const std::string& path, std::string name);

  void write(std::size_t at, std::string_view text);
  // Returns once the text has reached its device.
  void finish();

 private:
  void require(bool succeeded) const;

  std::string name_;
  Descriptor file_;
};

}  // namespace ritzlp
