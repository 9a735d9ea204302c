#include "runtime/child_job.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstring>
#include <filesystem>

#include "ritzlp/error.hpp"
#include "runtime/launcher.hpp"

namespace ritzlp::runtime {
namespace {

std::atomic<pid_t> running_job = 0;

std::vector<char*> pointers_to(Words& words) {
  std::vector<char*> pointers(words.size() + 1, nullptr);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

// The job gets no input, which mpirun would otherwise take from the caller.
pid_t spawn(const Words& arguments, std::optional<int> ranks, int output) {
  Launch launch = plan_launch(ranks);
  launch.environment.emplace("OMPI_MCA_orte_execute_quiet", "1");  // ritzlp explains its exit code
  Words command = std::move(launch.launcher), settings;
  command.push_back(std::filesystem::read_symlink("/proc/self/exe").replace_filename("ritzlp"));
  command.insert(command.end(), arguments.begin(), arguments.end());
  for (const auto& [name, value] : launch.environment) {
    settings.push_back(fmt::format("{}={}", name, value));
  }
  const std::vector<char*> argv = pointers_to(command), environment = pointers_to(settings);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  pid_t job = 0;
  const int error = posix_spawnp(&job, argv[0], &actions, nullptr, argv.data(), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw InputError(fmt::format("cannot run {}: {}", argv[0], std::strerror(error)));
  return job;
}

void forward_stop_signals() {
  struct sigaction action {};
  // SIGUSR1 is the one that mpirun passes on without killing the job a second later.
  action.sa_handler = [](int) {
    if (const pid_t job = running_job; job > 0) kill(job, SIGUSR1);
  };
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGTERM, SIGINT, SIGUSR1}) sigaction(number, &action, nullptr);
}

void read_lines(int input, const std::function<void(std::string_view)>& on_line) {
  std::string line;
  std::array<char, 4096> buffer{};
  for (ssize_t size = 0; (size = read(input, buffer.data(), buffer.size())) > 0;) {
    for (const char character : std::string_view(buffer.data(), size)) {
      if (character == '\n') {
        on_line(line);
        line.clear();
      } else {
        line += character;
      }
    }
  }
  if (!line.empty()) on_line(line);
}

}  // namespace

int to_ranks(std::string_view setting, std::string_view text) {
  int ranks = 0;
  if (std::from_chars(text.begin(), text.end(), ranks).ptr != text.end() || ranks < 1) {
    throw InputError(fmt::format("{} must be a positive whole number", setting));
  }
  return ranks;
}

std::optional<int> ranks_of_environment() {
  const Words words = words_of("RITZLP_RANKS");
  if (words.empty()) return std::nullopt;
  return to_ranks("RITZLP_RANKS", words.size() == 1 ? words[0] : "");
}

std::string note_on_threads(int threads, std::optional<int> ranks) {
  if (ranks) return fmt::format("threads={} is ignored, since the ranks are given", threads);
  return fmt::format("threads={0} is taken as ranks={0}: ritzlp works on MPI ranks", threads);
}

ScratchFolder::ScratchFolder(const std::filesystem::path& parent)
    : path_(parent / ".ritzlp-XXXXXX") {
  if (mkdtemp(path_.data())) return;
  throw InputError(fmt::format("{}: cannot write: {}", parent.string(), std::strerror(errno)));
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

int launch_ritzlp(const Words& arguments, std::optional<int> ranks,
                  const std::function<void(std::string_view)>& on_line) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw RuntimeError("cannot open a pipe");
  const pid_t job = running_job = spawn(arguments, ranks, ends[1]);
  forward_stop_signals();
  close(ends[1]);
  read_lines(ends[0], on_line);
  close(ends[0]);
  int status = 0;
  const bool ended = waitpid(job, &status, 0) == job;
  running_job = 0;
  return ended && WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}

}  // namespace ritzlp::runtime
