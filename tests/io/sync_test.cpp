// A crash or a failing disk cannot be staged in a test, so this program has its own system calls.
#include <fcntl.h>
#include <sys/syscall.h>

#include <cerrno>
#include <functional>

#include "io/files.hpp"
#include "io/text/atomic_file.hpp"
#include "ritzlp/error.hpp"

namespace {

std::function<void(int)> on_sync;
int early_writes = 0, early_error = 0;

}  // namespace

extern "C" int fsync(int fd) {
  if (on_sync) on_sync(fd);
  return static_cast<int>(syscall(SYS_fsync, fd));
}

extern "C" int sync_file_range(int /*fd*/, off64_t /*offset*/, off64_t /*count*/,
                               unsigned int /*flags*/) {
  ++early_writes;
  errno = early_error;
  return early_error == 0 ? 0 : -1;
}

namespace ritzlp::test {
namespace {

TEST_CASE("the file is synced before it takes the old one's place, and its folder afterwards") {
  const ScratchFolder folder;
  const std::string path = folder / "file";
  std::ofstream(path) << "old";
  Names synced;
  on_sync = [&](int descriptor) {
    const bool is_folder =
        std::filesystem::equivalent("/proc/self/fd/" + std::to_string(descriptor), folder / ".");
    synced.push_back((is_folder ? "folder, " : "file, ") + contents(path));
  };
  CHECK_NOTHROW(write_atomically(path, [](std::ostream& stream) { stream << "new"; }));
  on_sync = nullptr;
  CHECK(synced == Names{"file, old", "folder, new"});
}

TEST_CASE(
    "a large file is written out early where the system can, and no failure of that is lost") {
  const ScratchFolder folder;
  const std::string path = folder / "file";
  std::ofstream(path) << "old";
  const std::string block(1 << 20, 'x');
  std::string wanted;
  const auto fill = [&](std::ostream& stream) {
    for (int k = 0; k < 30; ++k) {
      stream << k << block;
      wanted += std::to_string(k) + block;
    }
  };
  const int error = GENERATE(0, ENOSYS, EIO, ESTALE);
  early_writes = 0;
  early_error = error;
  if (error == EIO || error == ESTALE) {
    CHECK_THROWS_AS(write_atomically(path, fill), RuntimeError);
    wanted = "old";
  } else {
    write_atomically(path, fill);
  }
  early_error = 0;
  CHECK((contents(path) == wanted));
  CHECK((error == 0 ? early_writes > 1 : early_writes == 1));
}

}  // namespace
}  // namespace ritzlp::test
