// The contents of an input file, in memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace ritzlp {

class InputFile;

// Fills the front of the room that it is given, and returns with how much: 0 only at the end.
using Read = std::function<std::size_t(std::span<char>)>;

// Owns a mapped file or a heap block. kPadding zero bytes follow the contents, so a scanner may
// load whole words and use the first zero as its sentinel.
class Bytes {
 public:
  static constexpr std::size_t kPadding = 16;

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
  // Appends what `read` gives, until that ends or the contents have `enough` bytes. Returns whether
  // it has ended. Throws as require_text_fits() does.
  bool fill(const std::string& path, const Read& read, std::size_t enough = SIZE_MAX);

  // Replaces the contents of a heap block by the whole file, unless that cannot be mapped.
  bool map(const InputFile& file);

  // Lets the system take back the mapped pages before `position`. They stay readable.
  void release_before(const char* position) const;

 private:
  void swap(Bytes& other) noexcept;

  char* data_ = nullptr;
  std::size_t size_ = 0, capacity_ = 0;
  bool mapped_ = false;
};

// Throws InputError if `size` bytes of text are more than a third of the memory that this process
// may use: the model needs about as much again, and its solve more.
void require_text_fits(std::size_t size, const std::string& path);

}  // namespace ritzlp
