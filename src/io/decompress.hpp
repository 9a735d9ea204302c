// Compressed input, recognized by its first bytes.
#pragma once

#include <string>

#include "io/bytes.hpp"

namespace ritzlp {

// Unpacks gzip, bzip2, xz or zstd, concatenated streams too, and returns anything else as it is.
// Throws InputError for an archive that is cut off, damaged, too large or of another known kind.
Bytes decompress(Bytes bytes, const std::string& path);

}  // namespace ritzlp
