// The contents of an input file, in memory.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace ritzlp {

// Owns a mapped file or a heap block. kPadding zero bytes follow the contents, so a scanner may
// load whole words and use the first zero as its sentinel.
class Bytes {
 public:
  static constexpr std::size_t kPadding = 16;
  static constexpr std::string_view kStandardInput = "-";  // as a path

  explicit Bytes(std::string_view contents = {});
  Bytes(Bytes&& other) noexcept { swap(other); }
  Bytes& operator=(Bytes&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Bytes();

  // Maps a regular file and reads anything else, such as a pipe. Throws InputError.
  static Bytes load(const std::string& path);

  std::string_view view() const { return {data_, size_}; }

  // Heap blocks only. prepare() gives room after the contents; commit() keeps its first `count`.
  std::span<char> prepare(std::size_t count);
  void commit(std::size_t count);
  void append(std::string_view more);

  // Lets the system take back the mapped pages before `position`. They stay readable.
  void release_before(const char* position) const;

 private:
  bool map(int descriptor, std::size_t size);
  void swap(Bytes& other) noexcept;

  char* data_ = nullptr;
  std::size_t size_ = 0, capacity_ = 0;
  bool mapped_ = false;
};

// Throws InputError if `size` bytes of text are more than a third of the memory that this process
// may use: the model needs about as much again, and its solve more.
void require_text_fits(std::size_t size, const std::string& path);

}  // namespace ritzlp
