// A file, a pipe or standard input, read from front to back.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/text/descriptor.hpp"

namespace ritzlp {

// Every failure throws InputError.
class InputFile {
 public:
  static constexpr std::string_view kStandardInput = "-";  // as a path

  // Opening a named pipe waits for its writer.
  explicit InputFile(const std::string& path);

  // For messages.
  const std::string& name() const { return name_; }
  int descriptor() const { return owned_.is_open() ? owned_.get() : STDIN_FILENO; }
  // Known for a regular file that was opened by its path.
  std::optional<std::size_t> size() const { return size_; }

  // From now on `check` is called before each read, and many times a second while the input
  // stalls. It may throw to give the reading up.
  void watch(std::function<void()> check) { check_ = std::move(check); }

  // Fills the front of `room`, and returns with how much. That is 0 only at the end, which comes
  // early for an input that opens with zeros.
  std::size_t read(std::span<char> room);

 private:
  [[noreturn]] void fail() const;
  bool await(int milliseconds) const;
  std::size_t read_some(std::span<char> room);

  std::string name_;
  Descriptor owned_;
  std::optional<std::size_t> size_;
  std::function<void()> check_;
  std::string front_;  // the first few bytes
};

}  // namespace ritzlp
