// Compressed input, recognized by its first bytes.
#pragma once

#include <string>

#include "io/text/bytes.hpp"

namespace ritzlp {

// Unpacks gzip, bzip2, xz or zstd, concatenated streams too, and returns anything else as it is.
// Throws InputError for an archive that is cut off, damaged, too large or of another known kind.
Bytes decompress(Bytes bytes, const std::string& path);

// A file that may be an archive, of which only the front has been read.
struct Archive {
  std::string path;
  std::string_view front;  // at least 8 bytes if there are that many; it must outlive the reading
  Read rest;               // null if there is none
  std::size_t size;        // of the whole, or 0 if that is not known
};

// Returns what reads the archive's contents as a stream, or null if it is in none of the four
// formats. The reading throws as decompress() does.
Read unpack(const Archive& archive);

// Throws InputError if `data` opens like an archive that must be unpacked by hand.
void refuse_other_archives(std::string_view data, const std::string& path);

}  // namespace ritzlp
