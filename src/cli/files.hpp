// The files that commands read and write.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace ritzlp::cli {

// Whether both name one regular file, by any link or spelling. An input of "-" is standard input.
bool would_overwrite(const std::string& output, const std::string& input);

// Throws InputError if an output cannot be written, or is the same file as an input or as another
// output. Empty paths are skipped.
void check_outputs(const std::vector<std::string>& inputs, const std::vector<std::string>& outputs);

// Throws InputError.
std::string read_text(const std::string& path);
// Atomic. Throws as write_solution() does.
void write_text(const std::string& path, const std::string& text);

// The outputs of one run. Each is tried, whatever became of those before it.
class Outputs {
 public:
  // Runs `write` unless `path` is empty, and keeps its InputError or RuntimeError for later.
  void attempt(const std::string& path, const std::function<void()>& write);
  // Throws a RuntimeError with the causes of all failures, if there were any.
  void throw_if_failed() const;

 private:
  std::string failures_;
};

}  // namespace ritzlp::cli
