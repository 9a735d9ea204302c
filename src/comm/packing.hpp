// Plain values as the bytes of a message, in this machine's representation.
#pragma once

#include <string>
#include <string_view>
#include <type_traits>

namespace ritzlp {

template <class T>
requires std::is_trivially_copyable_v<T>
void pack_value(std::string& bytes, const T& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

inline void pack_text(std::string& bytes, std::string_view text) {
  pack_value(bytes, text.size());
  bytes += text;
}

// These two remove what they return from the front of `bytes`.
template <class T>
T unpack_value(std::string_view& bytes) {
  T value{};
  bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&value), sizeof value));
  return value;
}

inline std::string_view unpack_text(std::string_view& bytes) {
  const auto size = unpack_value<std::size_t>(bytes);
  const std::string_view text = bytes.substr(0, size);
  bytes.remove_prefix(text.size());
  return text;
}

}  // namespace ritzlp
