#include "io/text/converter.hpp"

#include <fmt/core.h>

#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

constexpr std::size_t kInputBlock = 4096;
// One byte may become a whole unit of UTF-32.
constexpr std::size_t kOutputBlock = 4 * kInputBlock;

}  // namespace

Converter::Converter(const char* from, const char* to)
    : handle_(iconv_open(to, from)), block_(kOutputBlock, '\0') {
  if (handle_ == reinterpret_cast<iconv_t>(-1)) {
    throw RuntimeError(fmt::format("this system's iconv cannot convert {} to {}", from, to));
  }
}

std::string_view Converter::take(std::string_view& text) {
  char* input = const_cast<char*>(text.data());  // it is only read
  char* output = block_.data();
  std::size_t input_left = std::min(text.size(), kInputBlock), output_left = block_.size();
  iconv(handle_, &input, &input_left, &output, &output_left);
  text.remove_prefix(input - text.data());
  return {block_.data(), output};
}

}  // namespace ritzlp
