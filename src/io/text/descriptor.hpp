// An owned POSIX file descriptor.
#pragma once

#include <unistd.h>

#include <string>
#include <system_error>
#include <utility>

namespace ritzlp {

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (is_open()) ::close(number_);
  }

  bool is_open() const { return number_ >= 0; }
  int get() const { return number_; }

  // False with errno set on failure. Network file systems report a full disk only here.
  bool close() { return ::close(std::exchange(number_, -1)) == 0; }

 private:
  int number_;
};

inline std::string describe_errno(int code) { return std::generic_category().message(code); }

}  // namespace ritzlp
