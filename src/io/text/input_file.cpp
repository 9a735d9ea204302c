#include "io/text/input_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <string_view>

#include "ritzlp/error.hpp"

namespace ritzlp {

InputFile::InputFile(const std::string& path)
    : name_(path == kStandardInput ? "stdin" : path),
      owned_(path == kStandardInput ? -1 : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (path == kStandardInput) return;
  struct stat status {};
  if (!owned_.is_open() || fstat(owned_.get(), &status) != 0) fail();
  // The files of /proc claim to be empty.
  if (S_ISREG(status.st_mode) && status.st_size > 0) size_ = status.st_size;
}

void InputFile::fail() const {
  throw InputError(fmt::format("{}: cannot read: {}", name_, describe_errno(errno)));
}

bool InputFile::await(int milliseconds) const {
  pollfd readable{descriptor(), POLLIN, 0};
  return poll(&readable, 1, milliseconds) > 0;
}

std::size_t InputFile::read(std::span<char> room) {
  // No text or archive opens with four zeros, and a device that gives them never ends.
  constexpr std::string_view kZeros("\0\0\0\0", 4);
  if (front_ == kZeros) return 0;
  const std::size_t count = read_some(room);
  front_.append(room.data(), std::min(count, kZeros.size() - front_.size()));
  return count;
}

std::size_t InputFile::read_some(std::span<char> room) {
  constexpr int kMillisecondsBetweenChecks = 20;
  while (true) {
    if (check_) {
      check_();
      if (!size_ && !await(kMillisecondsBetweenChecks)) continue;
    }
    const ssize_t count = ::read(descriptor(), room.data(), room.size());
    if (count >= 0) return count;
    if (errno != EINTR && errno != EAGAIN) fail();
    if (errno == EAGAIN && !check_) await(-1);  // an inherited descriptor may be non-blocking
  }
}

}  // namespace ritzlp
