#include "io/text/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>
#include <charconv>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <streambuf>
#include <vector>

#include "io/text/descriptor.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

namespace fs = std::filesystem;

// A failed system call of this file's, as opposed to an exception of the caller's.
struct Failure {
  int code;
};

void require(bool succeeded) {
  if (!succeeded) throw Failure{errno};
}

std::string describe(const std::string& path, Failure failure) {
  return fmt::format("{}: cannot write: {}", path, describe_errno(failure.code));
}

// Unlike std::filebuf, it keeps the cause of a failure.
class DescriptorBuffer : public std::streambuf {
 public:
  DescriptorBuffer(int descriptor, bool is_new_file)
      : descriptor_(descriptor), writes_behind_(is_new_file), buffer_(1 << 16) {
    reset();
  }
  int error() const { return error_; }

 private:
  void reset() { setp(buffer_.data(), buffer_.data() + buffer_.size()); }

  void put(const char* p, const char* end) {
    while (p < end && error_ == 0) {
      const ssize_t count = write(descriptor_, p, end - p);
      if (count >= 0) {
        p += count;
        written_ += count;
      } else if (errno != EINTR) {
        error_ = errno;
      }
    }
    if (writes_behind_) write_behind();
  }

  // A large file goes to its device while it is written, and its pages are then used again.
  // Otherwise all of it would stay in the cache, which a batch system counts as the job's memory.
  void write_behind() {
#ifdef SYNC_FILE_RANGE_WRITE
    constexpr off_t kWindow = 8 << 20, kLag = 2 * kWindow;
    const auto flush = [&](off_t first, unsigned int how) {
      if (sync_file_range(descriptor_, first, kWindow, SYNC_FILE_RANGE_WRITE | how) == 0) return;
      // The system reports a failed write only once, so the later sync would not.
      const bool lacks_call = errno == ENOSYS || errno == ENOTSUP || errno == EINVAL ||
                              errno == ESPIPE || errno == EPERM;
      if (!lacks_call) error_ = errno;
      writes_behind_ = false;
    };
    for (; writes_behind_ && started_ + kWindow <= written_; started_ += kWindow) {
      flush(started_, 0);
      if (started_ < kLag || !writes_behind_) continue;
      flush(started_ - kLag, SYNC_FILE_RANGE_WAIT_BEFORE | SYNC_FILE_RANGE_WAIT_AFTER);
      posix_fadvise(descriptor_, started_ - kLag, kWindow, POSIX_FADV_DONTNEED);
    }
#endif
  }

  int sync() override {
    put(pbase(), pptr());
    reset();
    return error_ == 0 ? 0 : -1;
  }

  // A long text needs no copy.
  std::streamsize xsputn(const char* text, std::streamsize count) override {
    if (count < std::ssize(buffer_)) return std::streambuf::xsputn(text, count);
    sync();
    put(text, text + count);
    return error_ == 0 ? count : 0;
  }

  int_type overflow(int_type c) override {
    if (sync() != 0) return traits_type::eof();
    return c == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(c));
  }

  int descriptor_;
  bool writes_behind_;
  off_t written_ = 0, started_ = 0;  // bytes, and those of them on their way to the device
  std::vector<char> buffer_;
  int error_ = 0;
};

void fill_descriptor(int descriptor, const std::function<void(std::ostream&)>& fill,
                     bool is_new_file = false) {
  DescriptorBuffer buffer(descriptor, is_new_file);
  std::ostream stream(&buffer);
  fill(stream);
  if (buffer.pubsync() != 0) throw Failure{buffer.error()};
  if (!stream) throw Failure{EIO};
}

// Where a path leads.
struct Target {
  fs::path path;
  std::optional<int> descriptor;  // if the path names one of this process's
  std::optional<mode_t> mode;     // if the file exists

  bool is_special() const { return mode && !S_ISREG(*mode); }
};

std::optional<int> descriptor_named(const fs::path& path) {
  const fs::path folder = path.parent_path();
  if (folder != "/dev/fd" && folder != "/proc/self/fd") return std::nullopt;
  const std::string name = path.filename();
  int number = -1;
  std::from_chars(name.data(), name.data() + name.size(), number);
  return number;
}

Target resolve(const std::string& path) {
  constexpr int kMaxLinks = 40;
  if (path.empty()) throw Failure{ENOENT};
  Target target{path, descriptor_named(path), std::nullopt};
  for (int links = 0; !target.descriptor; ++links) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(target.path, not_a_link);
    if (not_a_link) break;
    if (links == kMaxLinks) throw Failure{ELOOP};
    target.path = target.path.parent_path() / next;
    target.descriptor = descriptor_named(target.path);
  }
  if (target.descriptor) {
    const int flags = fcntl(*target.descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) throw Failure{EBADF};
    return target;
  }
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) {
    require(errno == ENOENT);
    return target;
  }
  if (S_ISDIR(status.st_mode)) throw Failure{EISDIR};
  require(access(path.c_str(), W_OK) == 0);
  target.mode = status.st_mode;
  return target;
}

// The path through which an open file can be linked.
std::string path_of(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

// A file without a name, which the system frees if the process dies. Negative where the file system
// has none, or where it could not be given a name later.
int open_unnamed([[maybe_unused]] const fs::path& folder) {
#ifdef O_TMPFILE
  const int number = open((folder / ".").c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (number < 0 || access(path_of(number).c_str(), F_OK) == 0) return number;
  close(number);
#endif
  return -1;
}

// Until its folder is synced, a rename can be lost with the machine. A folder that may not be read
// cannot be synced, and some file systems sync none.
void sync_folder(const fs::path& folder) {
  const Descriptor entries(open((folder / ".").c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!entries.is_open()) return;
  require(fsync(entries.get()) == 0 || errno == EINVAL || errno == ENOTSUP || errno == EBADF);
}

// A new file in the target's folder, which is removed unless it takes the target's place.
class TemporaryFile {
 public:
  explicit TemporaryFile(const Target& target)
      : folder_(target.path.parent_path()), file_(create()) {
    // Not every file system has permissions, and the contents matter more.
    if (target.mode) fchmod(file_.get(), *target.mode & 0777);
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    if (!path_.empty()) unlink(path_.c_str());
  }

  int descriptor() const { return file_.get(); }
  std::string address() const {
    return path_.empty() ? fmt::format("/proc/{}/fd/{}", getpid(), file_.get())
                         : fs::absolute(path_).string();
  }

  void replace(const fs::path& target) {
    require(fsync(file_.get()) == 0 || errno == EINVAL);
    // A link cannot replace a file, so an unnamed one is renamed too.
    if (path_.empty()) {
      take_name([&](const char* name) {
        return linkat(AT_FDCWD, path_of(file_.get()).c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
      });
    }
    require(file_.close());
    require(std::rename(path_.c_str(), target.c_str()) == 0);
    path_.clear();
    sync_folder(folder_);
  }

 private:
  int create() {
    if (const int number = open_unnamed(folder_); number >= 0) return number;
    return take_name(
        [](const char* name) { return open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666); });
  }

  // Tries the system call `claim` on names until one is free, and returns its result.
  int take_name(const std::function<int(const char*)>& claim) {
    for (int attempt = 0;; ++attempt) {
      fs::path name = folder_ / fmt::format(".ritzlp-{}-{}.tmp", getpid(), attempt);
      if (const int result = claim(name.c_str()); result >= 0) {
        path_ = std::move(name);
        return result;
      }
      require(errno == EEXIST);
    }
  }

  fs::path folder_;
  fs::path path_;  // empty while the file has no name
  Descriptor file_;
};

class SizedFile final : public PendingFile {
 public:
  SizedFile(std::string path, const Target& target, std::size_t size)
      : path_(std::move(path)), target_(target.path), file_(target) {
    require(ftruncate(file_.descriptor(), static_cast<off_t>(size)) == 0);
  }

  std::string address() const override { return file_.address(); }
  void commit() override {
    try {
      file_.replace(target_);
    } catch (const Failure& failure) {
      throw RuntimeError(describe(path_, failure));
    }
  }

 private:
  std::string path_;
  fs::path target_;
  TemporaryFile file_;
};

}  // namespace

std::unique_ptr<PendingFile> PendingFile::create(const std::string& path, std::size_t size) {
  try {
    const Target target = resolve(path);
    if (target.descriptor || target.is_special()) return nullptr;
    return std::make_unique<SizedFile>(path, target, size);
  } catch (const Failure& failure) {
    throw RuntimeError(describe(path, failure));
  }
}

void write_atomically(const std::string& path, const std::function<void(std::ostream&)>& fill) {
  try {
    const Target target = resolve(path);
    if (target.descriptor) {
      std::fflush(nullptr);  // what the log has buffered comes first
      fill_descriptor(*target.descriptor, fill);
    } else if (target.is_special()) {
      Descriptor file(open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY));
      require(file.is_open());
      fill_descriptor(file.get(), fill);
      require(file.close());
    } else {
      TemporaryFile file(target);
      fill_descriptor(file.descriptor(), fill, true);
      file.replace(target.path);
    }
  } catch (const Failure& failure) {
    throw RuntimeError(describe(path, failure));
  }
}

void require_writable(const std::string& path) {
  try {
    const Target target = resolve(path);
    // Opening a pipe would block, and closing it would end its reader's input.
    if (target.descriptor || target.is_special()) return;
    const TemporaryFile trial(target);
  } catch (const Failure& failure) {
    throw InputError(describe(path, failure));
  }
}

}  // namespace ritzlp
