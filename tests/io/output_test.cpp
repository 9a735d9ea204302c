// Model files, solution files, and the atomic writing beneath them.
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <array>
#include <cmath>
#include <csignal>
#include <random>

#include "io/files.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/descriptor.hpp"

namespace ritzlp::test {
namespace {

namespace fs = std::filesystem;

void write_text(const std::string& path, const std::string& text) {
  write_atomically(path, [&](std::ostream& stream) { stream << text; });
}

// Writes beyond `bytes` fail, as they do on a full disk.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  void (*handler_)(int);
  rlimit before_{};
};

TEST_CASE("a failed write keeps the old file and leaves nothing else") {
  const ScratchFolder folder;
  const std::string path = folder / "out";
  write_text(path, "old");
  const std::string message = message_of<RuntimeError>([&] {
    const FileSizeLimit limit(1000);
    write_text(path, std::string(200'000, 'x'));
  });
  CHECK(message == path + ": cannot write: File too large");
  CHECK_THROWS_AS(write_atomically(path, [](std::ostream&) { throw std::range_error("fill"); }),
                  std::range_error);
  CHECK(contents(path) == "old");
  CHECK(folder.file_count() == 1);
}

TEST_CASE("a kill during a write keeps the old file, and leaves no other if it can be unnamed") {
  const ScratchFolder folder;
  const std::string path = folder / "out";
  write_text(path, "old");
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child == 0) {
    try {
      write_atomically(path, [](std::ostream& stream) {
        stream << "new" << std::flush;
        std::raise(SIGKILL);
      });
    } catch (const RuntimeError&) {
      _exit(1);
    }
    _exit(0);
  }
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  CHECK(WIFSIGNALED(status));
  CHECK(contents(path) == "old");
  const Descriptor unnamed(open((folder / ".").c_str(), O_TMPFILE | O_WRONLY, 0600));
  CHECK(folder.file_count() == (unnamed.is_open() ? 1 : 2));
}

TEST_CASE("a write leaves another process's temporary file alone") {
  const ScratchFolder folder;
  const std::string other = folder / (".ritzlp-" + std::to_string(getpid()) + "-0.tmp");
  std::ofstream(other) << "from another host";
  write_text(folder / "out", "new");
  CHECK(contents(folder / "out") == "new");
  CHECK(contents(other) == "from another host");
  CHECK(folder.file_count() == 2);
}

TEST_CASE("a write keeps links and permissions") {
  const ScratchFolder folder;
  fs::create_symlink("target", folder / "link");
  write_text(folder / "link", "first");
  fs::permissions(folder / "target", fs::perms::owner_read | fs::perms::owner_write);
  write_text(folder / "link", "second");
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(contents(folder / "target") == "second");
  CHECK(fs::status(folder / "target").permissions() ==
        (fs::perms::owner_read | fs::perms::owner_write));
}

TEST_CASE("pipes and open descriptors are written in place") {
  const ScratchFolder folder;
  REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
  require_writable(folder / "pipe");
  const int reader = open((folder / "pipe").c_str(), O_RDONLY | O_NONBLOCK);
  write_text(folder / "pipe", "abc");
  std::array<char, 8> received{};
  CHECK(read(reader, received.data(), received.size()) == 3);
  CHECK(fs::is_fifo(folder / "pipe"));
  close(reader);

  // As /dev/stdout is when it goes to a log file.
  const int log = open((folder / "log").c_str(), O_WRONLY | O_CREAT, 0600);
  REQUIRE(write(log, "log ", 4) == 4);
  fs::create_symlink("/dev/fd/" + std::to_string(log), folder / "stdout");
  write_text(folder / "stdout", "record");
  close(log);
  CHECK(contents(folder / "log") == "log record");
}

TEST_CASE("require_writable changes nothing, and names what is wrong") {
  const ScratchFolder folder;
  write_text(folder / "old", "old");
  require_writable(folder / "old");
  require_writable(folder / "new");
  CHECK(contents(folder / "old") == "old");
  CHECK(folder.file_count() == 1);
  fs::create_symlink("loop", folder / "loop");
  const auto refusal = [&](const char* name) {
    return message_of([&] { require_writable(folder / name); });
  };
  check_contains(refusal("none/out"), "none/out: cannot write: No such file");
  check_contains(refusal("old/out"), "Not a directory");
  check_contains(refusal(""), "Is a directory");
  check_contains(refusal("loop"), "symbolic links");
}

Model random_model(std::mt19937_64& engine) {
  const auto number = [&] {
    const double fraction = std::uniform_real_distribution(-1.0, 1.0)(engine);
    return engine() % 4 == 0 ? std::round(3 * fraction)
                             : std::ldexp(fraction, static_cast<int>(engine() % 80) - 40);
  };
  Model model;
  model.sense = engine() % 2 == 0 ? Sense::kMinimize : Sense::kMaximize;
  model.offset = number();
  for (std::uint64_t rows = engine() % 40; rows > 0; --rows) {
    // A range is stored as a difference, which is exact for multiples of 1/8.
    const double side = number(), eighths = std::round(8 * side) / 8;
    const std::array<std::pair<double, double>, 5> sides = {{{side, side},
                                                             {side, kInfinity},
                                                             {-kInfinity, side},
                                                             {-kInfinity, kInfinity},
                                                             {eighths, eighths + 2.5}}};
    const auto [lower, upper] = sides[engine() % sides.size()];
    model.add_row(lower, upper, "row_with_a_long_name_" + std::to_string(rows));
  }
  for (std::uint64_t columns = engine() % 40; columns > 0; --columns) {
    std::vector<Entry> entries;
    for (Index i = 0; i < model.rows(); ++i) {
      if (engine() % 8 == 0) entries.push_back({i, number()});
    }
    const double lower = engine() % 3 == 0 ? -kInfinity : number();
    const double upper = engine() % 3 == 0 ? kInfinity : number();
    model.add_column(number(), lower, upper, entries, 'x' + std::to_string(columns));
  }
  return model;
}

Model written_and_read(const Model& model) {
  const ScratchFolder folder;
  write_model(folder / "m.mps", model);
  return read_model(folder / "m.mps", {.warn = [](const std::string& message) { FAIL(message); }});
}

TEST_CASE("a written model reads back bit for bit") {
  std::mt19937_64 engine(1);
  for (int trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    const Model model = random_model(engine);
    check_same(written_and_read(model), model);
  }
}

TEST_CASE("written names are single fields and distinct") {
  Model model;
  for (const char* name : {"obj", "a b", "a_b", "'MARKER'", "$r"}) model.add_row(1, 2, name);
  const std::array<Entry, 3> entries = {{{0, 1}, {3, 2}, {4, 3}}};
  for (const char* name : {"x", "x", "*y", "p\u00a0q\n"}) model.add_column(1, 0, 5, entries, name);
  const Model copy = written_and_read(model);
  check_same_numbers(copy, model);
  CHECK(copy.row_names == Names{"obj", "a_b", "a_b_2", "_'MARKER'", "$r"});
  CHECK(copy.column_names == Names{"x", "x_2", "*y", "p_q_"});
}

TEST_CASE("huge costs are written as they are") {
  Model model;
  for (const double cost : {1e20, -1e30, 2.5e300}) model.add_column(cost, 0, 1, {});
  CHECK(written_and_read(model).cost == model.cost);
}

TEST_CASE("a model that MPS cannot hold is not written") {
  Model model;
  model.add_row(2, 1, "crossed");
  check_contains(message_of([&] { written_and_read(model); }), "the sides of row 'crossed'");
}

Model small_model() {
  Model model;
  model.add_row(0, 1, "r");
  model.add_column(1, 0, 1, {}, "x");
  model.add_column(1, 0, 1, {}, "y");
  return model;
}

TEST_CASE("a JSON solution reads back bit for bit") {
  const ScratchFolder folder;
  Model model = small_model();
  model.column_names = {"007", "a\"b\\c\tão"};
  Solution solution{Status::kUnbounded,
                    0.1 + 0.2,
                    {1.0 / 3, -4},
                    {5e-324, 1e300},
                    {1e15},
                    {-1e19},
                    {},
                    {0, 1},
                    {},
                    {}};
  write_solution(folder / "s.json", model, solution);
  check_contains(contents(folder / "s.json"), R"("name": ["007", "a\"b\\c\u0009ão"])");
  const Solution copy = read_solution(folder / "s.json", model);
  CHECK(copy.status == solution.status);
  CHECK(copy.objective == solution.objective);
  for (const auto part : {&Solution::value, &Solution::reduced_cost, &Solution::activity,
                          &Solution::dual, &Solution::row_ray, &Solution::column_ray}) {
    CHECK(copy.*part == solution.*part);
  }
}

TEST_CASE("a solution may lack vectors and finite numbers") {
  const ScratchFolder folder;
  write_solution(folder / "s", small_model(),
                 {Status::kInfeasible, kInfinity, {}, {}, {}, {}, {-1}, {}, {}, {}});
  check_contains(contents(folder / "s"), "\"objective\": null");
  const Solution copy = read_solution(folder / "s", small_model());
  CHECK(std::isnan(copy.objective));
  CHECK(copy.value.empty());
  CHECK(copy.row_ray == Values{-1});
}

TEST_CASE("a .sol file has a name and a value on each line") {
  const ScratchFolder folder;
  Solution solution;
  solution.value = {1000000, -0.1};
  write_solution(folder / "s.sol", small_model(), solution);
  CHECK(contents(folder / "s.sol") == "x 1000000\ny -0.1\n");
  solution.value = {1};
  CHECK_THROWS_AS(write_solution(folder / "s.sol", small_model(), solution), InputError);
}

TEST_CASE("a solution is checked against its model") {
  const std::string text = contents(data_path("solution.json"));
  CHECK(parse_solution(Bytes(text), "s", small_model()).dual == Values{-0.25});
  const auto check = [&](const char* from, const char* to, const char* cause) {
    const std::string edited = replaced(text, from, to);
    check_contains(message_of([&] { parse_solution(Bytes(edited), "s", small_model()); }), cause);
  };
  check("\"y\"", "\"z\"", "s: columns.name[1] is 'z', but the model has 'y'");
  check(", \"y\"", "", "columns.name has 1 entries, but the model has 2 columns");
  check("[1]", "[1, 2]", "rows.activity has 2 entries");
  check("[1]", "[\"1\"]", "rows.activity has a value of the wrong type");
  check("[1]", "[[1]]", "wrong type");
  check("[1]", "1", "wrong type");
  check("activity", "dual", "'rows.dual' is given twice");
  check("optimal", "great", "unknown status 'great'");
  check("status", "state", "status is missing");
  check("]}}", "]", "not a JSON solution");
}

}  // namespace
}  // namespace ritzlp::test
