// How a program that speaks another solver's protocol runs the ritzlp that lies beside it.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/words.hpp"

namespace ritzlp::runtime {

// Throws InputError, naming `setting`, unless the text is a positive whole number.
int to_ranks(std::string_view setting, std::string_view text);
// Those of RITZLP_RANKS, if it is set.
std::optional<int> ranks_of_environment();
// The log's line for a caller's number of threads, which stands for ranks unless those are given.
std::string note_on_threads(int threads, std::optional<int> ranks);

// Starts the job as launcher.hpp says. Passes each line of standard output to `on_line`, and stop
// signals to the job. Returns its exit code, or 1 if it was killed. Throws InputError if it could
// not start.
int launch_ritzlp(const Words& arguments, std::optional<int> ranks,
                  const std::function<void(std::string_view)>& on_line);

// A hidden folder for the job's files, which goes with this object.
class ScratchFolder {
 public:
  explicit ScratchFolder(const std::filesystem::path& parent);
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::string file(const char* name) const { return path_ + '/' + name; }

 private:
  std::string path_;
};

}  // namespace ritzlp::runtime
