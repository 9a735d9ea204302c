// Output files that are either complete or untouched.
#pragma once

#include <functional>
#include <memory>
#include <ostream>
#include <string>

namespace ritzlp {

// Lets `fill` write a temporary file beside `path`, syncs it and renames it to `path`. On failure
// the old file stays, the temporary one goes, and RuntimeError names the path and the cause; an
// exception of `fill`'s passes through. A symbolic link is followed, and a replaced file keeps its
// permissions. A device, a pipe or an open descriptor such as /dev/stdout is written directly.
//
// Where the file system has O_TMPFILE, the temporary file gets its name only once it is complete,
// so a kill leaves no part of it behind.
void write_atomically(const std::string& path, const std::function<void(std::ostream&)>& fill);

// The same temporary file, for other processes to fill. Failures throw as there.
class PendingFile {
 public:
  // Null if `path` must be written directly.
  static std::unique_ptr<PendingFile> create(const std::string& path, std::size_t size);
  virtual ~PendingFile() = default;

  // A path that leads to it. If it has no name, that is only so on this machine.
  virtual std::string address() const = 0;
  // Puts it in the place of the old file. Otherwise it goes with this object.
  virtual void commit() = 0;
};

// Throws InputError if write_atomically() could not start. Changes nothing at `path`.
void require_writable(const std::string& path);

}  // namespace ritzlp
