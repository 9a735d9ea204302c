#include "io/text/shared_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "io/text/line_blocks.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

[[noreturn]] void refuse(const std::string& path, const std::string& cause) {
  throw InputError(fmt::format("{}: cannot read: {}", path, cause));
}

}  // namespace

std::optional<FileIdentity> identify(const std::string& path, int access) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode) ||
      ::access(path.c_str(), access) != 0) {
    return std::nullopt;
  }
  return FileIdentity{status.st_ino, static_cast<std::uint64_t>(status.st_size),
                      status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

SharedInput::SharedInput(const std::string& path, std::size_t size)
    : path_(path), size_(size), file_(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (!file_.is_open()) refuse(path_, describe_errno(errno));
}

void SharedInput::read(std::size_t at, std::span<char> room) const {
  while (!room.empty()) {
    const ssize_t count = pread(file_.get(), room.data(), room.size(), static_cast<off_t>(at));
    if (count == 0) refuse(path_, "the file has shrunk while it was being read");
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) refuse(path_, describe_errno(errno));
    at += count;
    room = room.subspan(count);
  }
}

// The first in [from, limit), or else `limit`.
std::size_t SharedInput::line_start(std::size_t from, std::size_t limit) const {
  std::array<char, 4096> window{};
  for (; 0 < from && from < limit; from += window.size() - 1) {
    const std::size_t count = std::min(window.size(), limit - from + 1);
    read(from - 1, std::span(window).first(count));
    for (std::size_t k = 1; k < count; ++k) {
      if (starts_line(window[k - 1], window[k])) return from - 1 + k;
    }
  }
  return std::min(from, limit);
}

Bytes SharedInput::lines(std::size_t begin, std::size_t end) const {
  Bytes text;
  end = std::min(end, size_);
  begin = line_start(begin, end);
  if (begin == end) return text;
  const std::size_t count = line_start(end, size_) - begin;
  require_text_fits(count, path_);
  read(begin, text.prepare(count).first(count));
  text.commit(count);
  return text;
}

// A file that is open only for writing is never read back to fill a page, so over NFS no process
// writes bytes of another's range.
SharedOutput::SharedOutput(const std::string& path, std::string name)
    : name_(std::move(name)), file_(open(path.c_str(), O_WRONLY | O_CLOEXEC)) {
  require(file_.is_open());
}

void SharedOutput::require(bool succeeded) const {
  if (succeeded) return;
  throw RuntimeError(fmt::format("{}: cannot write: {}", name_, describe_errno(errno)));
}

void SharedOutput::write(std::size_t at, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = pwrite(file_.get(), text.data(), text.size(), static_cast<off_t>(at));
    if (count < 0 && errno == EINTR) continue;
    require(count >= 0);
    at += count;
    text.remove_prefix(count);
  }
}

// A batch system would count the cached pages as the job's memory.
void SharedOutput::finish() {
  require(fsync(file_.get()) == 0 || errno == EINVAL);
#ifdef POSIX_FADV_DONTNEED
  posix_fadvise(file_.get(), 0, 0, POSIX_FADV_DONTNEED);
#endif
  require(file_.close());
}

}  // namespace ritzlp
