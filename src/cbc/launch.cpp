#include "cbc/launch.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <iomanip>
#include <sstream>

#include "cbc/environment.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::cbc {
namespace {

using Words = std::vector<std::string>;

std::atomic<pid_t> running_job = 0;

// Split at white space; double quotes keep a word whole.
Words environment_words(const char* name) {
  const char* text = std::getenv(name);
  std::istringstream stream(text ? text : "");
  Words words;
  for (std::string word; stream >> std::quoted(word);) words.push_back(word);
  return words;
}

Words command_line(const Words& arguments) {
  Words command = environment_words("RITZLP_LAUNCHER");
  const Words ranks = environment_words("RITZLP_RANKS");
  if (!ranks.empty()) {
    if (ranks.size() > 1 || ranks[0].find_first_not_of("0123456789") != std::string::npos ||
        ranks[0].find_first_not_of('0') == std::string::npos) {
      throw InputError("RITZLP_RANKS must be a positive whole number");
    }
    if (command.empty()) command = {"mpirun", "-n"};
    command.push_back(ranks[0]);
  }
  command.push_back(std::filesystem::read_symlink("/proc/self/exe").replace_filename("ritzlp"));
  command.insert(command.end(), arguments.begin(), arguments.end());
  for (const std::string& option : environment_words("RITZLP_OPTIONS")) command.push_back(option);
  return command;
}

// The job gets no input, which mpirun would otherwise take from the caller.
pid_t spawn(Words command, int output) {
  std::vector<char*> argv;
  for (std::string& word : command) argv.push_back(word.data());
  argv.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  pid_t job = 0;
  const int error = posix_spawnp(&job, argv[0], &actions, nullptr, argv.data(), environ);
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

int launch_ritzlp(const Words& arguments, const std::function<void(std::string_view)>& on_line) {
  leave_callers_job();
  setenv("OMPI_MCA_orte_execute_quiet", "1", /*overwrite=*/0);
  if (geteuid() == 0) {  // as in most containers
    setenv("OMPI_ALLOW_RUN_AS_ROOT", "1", /*overwrite=*/0);
    setenv("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1", /*overwrite=*/0);
  }
  const Words command = command_line(arguments);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw RuntimeError("cannot open a pipe");
  const pid_t job = running_job = spawn(command, ends[1]);
  forward_stop_signals();
  close(ends[1]);
  read_lines(ends[0], on_line);
  close(ends[0]);
  int status = 0;
  const bool ended = waitpid(job, &status, 0) == job;
  running_job = 0;
  return ended && WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}

}  // namespace ritzlp::cbc
