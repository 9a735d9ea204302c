#include "cli/files.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "io/atomic_file.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::cli {
namespace {

namespace fs = std::filesystem;

// Sees through links and "..", also for files that do not exist yet. Devices may be shared.
bool is_same_file(const fs::path& first, const fs::path& second) {
  std::error_code ignored;
  if (fs::exists(first, ignored)) {
    return fs::is_regular_file(first, ignored) && fs::equivalent(first, second, ignored);
  }
  const auto resolved = [&](const fs::path& path) {
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  };
  return !resolved(first).empty() && resolved(first) == resolved(second);
}

}  // namespace

void check_outputs(const std::vector<std::string>& inputs,
                   const std::vector<std::string>& outputs) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (output->empty()) continue;
    for (const std::string& input : inputs) {
      if (!is_same_file(*output, input)) continue;
      throw InputError(fmt::format("{}: writing there would overwrite the input", *output));
    }
    for (auto earlier = outputs.begin(); earlier != output; ++earlier) {
      if (earlier->empty() || !is_same_file(*output, *earlier)) continue;
      throw InputError(fmt::format("{}: named for two outputs", *output));
    }
    require_writable(*output);
  }
}

std::string read_text(const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw InputError(path + ": is a directory");
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(fmt::format("{}: cannot open: {}", path, std::strerror(errno)));
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

void write_text(const std::string& path, const std::string& text) {
  write_atomically(path, [&](std::ostream& stream) { stream << text; });
}

}  // namespace ritzlp::cli
