// A crash cannot be staged in a test, so this program's fsync() notes what it is called on.
#include <sys/syscall.h>

#include <functional>

#include "io/atomic_file.hpp"
#include "io/files.hpp"

namespace {

std::function<void(int)> on_sync;

}  // namespace

extern "C" int fsync(int fd) {
  if (on_sync) on_sync(fd);
  return static_cast<int>(syscall(SYS_fsync, fd));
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

}  // namespace
}  // namespace ritzlp::test
