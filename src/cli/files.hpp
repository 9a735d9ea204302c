// The files that commands read and write.
#pragma once

#include <string>
#include <vector>

namespace ritzlp::cli {

// Throws InputError if an output cannot be written, or is the same file as an input or as another
// output. Empty paths are skipped.
void check_outputs(const std::vector<std::string>& inputs, const std::vector<std::string>& outputs);

// Throws InputError.
std::string read_text(const std::string& path);
// Atomic. Throws as write_solution() does.
void write_text(const std::string& path, const std::string& text);

}  // namespace ritzlp::cli
