#include "cli/files.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "io/text/atomic_file.hpp"
#include "io/text/input_file.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::cli {
namespace {

namespace fs = std::filesystem;

// Where a file that does not exist yet would be made.
fs::path destination(fs::path path) {
  constexpr int kMaxLinks = 40;
  std::error_code ignored;
  for (int links = 0; links < kMaxLinks && fs::is_symlink(path, ignored); ++links) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

// Sees through links and "..", also for files that do not exist yet. Devices may be shared.
bool is_same_file(const fs::path& first, const fs::path& second) {
  std::error_code ignored;
  if (fs::exists(first, ignored)) {
    return fs::is_regular_file(first, ignored) && fs::equivalent(first, second, ignored);
  }
  return !destination(first).empty() && destination(first) == destination(second);
}

}  // namespace

bool would_overwrite(const std::string& output, const std::string& input) {
  return !output.empty() && !input.empty() &&
         is_same_file(output, input == InputFile::kStandardInput ? "/dev/stdin" : input);
}

void check_outputs(const std::vector<std::string>& inputs,
                   const std::vector<std::string>& outputs) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (output->empty()) continue;
    for (const std::string& input : inputs) {
      if (!would_overwrite(*output, input)) continue;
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

void Outputs::attempt(const std::string& path, const std::function<void()>& write) {
  if (path.empty()) return;
  const auto note = [this](const std::exception& error) {
    (failures_ += failures_.empty() ? "" : "; ") += error.what();
  };
  // A pipe whose reader has left is a failed write too, not the end of the process.
  const auto on_broken_pipe = std::signal(SIGPIPE, SIG_IGN);
  try {
    write();
  } catch (const InputError& error) {
    note(error);
  } catch (const RuntimeError& error) {
    note(error);
  }
  std::signal(SIGPIPE, on_broken_pipe);
}

void Outputs::throw_if_failed() const {
  if (!failures_.empty()) throw RuntimeError(failures_);
}

}  // namespace ritzlp::cli
