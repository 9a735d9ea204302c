// Converts text between two encodings, by iconv.
#pragma once

#include <iconv.h>

#include <string>
#include <string_view>

namespace ritzlp {

// For encodings without a shift state. An object serves one thread at a time.
class Converter {
 public:
  // The names are iconv's. Throws RuntimeError if the system lacks one.
  Converter(const char* from, const char* to);
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(handle_); }

  // Removes some whole characters from the front of `text`, and returns them converted. The result
  // is valid until the next call, and empty only if `text` does not begin with a valid character.
  std::string_view take(std::string_view& text);

 private:
  iconv_t handle_;
  std::string block_;
};

}  // namespace ritzlp
