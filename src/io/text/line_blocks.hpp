// A text of any length, as a series of blocks of whole lines.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "io/text/input_stream.hpp"

namespace ritzlp {

// Whether a text may be cut between these characters. Decoding drops some characters outside ASCII,
// which could bring a CR and an LF together.
inline bool starts_line(char before, char first) {
  return before == '\n' || (before == '\r' && first != '\n' && (first & 0x80) == 0);
}

// The length of the longest front of `text` that is whole lines, whatever text may follow.
std::size_t whole_lines(std::string_view text);

// A plain file is mapped block by block, which spares a copy.
class LineBlocks {
 public:
  // A block has about `bytes`, or one line if that is longer.
  LineBlocks(std::unique_ptr<InputStream> input, std::size_t bytes);
  LineBlocks(const LineBlocks&) = delete;
  LineBlocks& operator=(const LineBlocks&) = delete;
  ~LineBlocks() { unmap(); }

  InputStream& input() { return *input_; }
  bool is_mapped() const { return is_mapped_; }

  // The next block, which is empty only at the end, and valid until the next call. Throws as the
  // input does.
  std::string_view next();

 private:
  // Both return the `bytes` that follow the last block, or all that are left.
  std::string_view map(std::size_t bytes);
  std::string_view read(std::size_t bytes);
  void unmap();

  std::unique_ptr<InputStream> input_;
  std::size_t bytes_;
  bool is_mapped_ = false;
  std::size_t passed_ = 0;  // in the file if it is mapped, and else in the buffer
  std::span<char> mapping_;
  std::vector<char> buffer_;
  std::size_t filled_ = 0;
};

}  // namespace ritzlp
