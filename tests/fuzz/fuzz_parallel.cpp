// libFuzzer target for the parallel readers, which must agree with the serial ones. Rank 0 runs
// the fuzzer, and the other ranks follow it. The length of an input picks the size of its pieces.
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string>

#include "io/text/decompress.hpp"
#include "support/read_both_ways.hpp"

namespace ritzlp {
namespace {

// More than this would take too long in such small pieces.
constexpr std::size_t kTooLong = 16 << 10;

// The front of what `text` holds. An archive is not unpacked further, because a damaged one may
// yield megabytes before its checksum fails.
std::string front_of(const std::string& text) {
  const Read read = unpack({"input", text, nullptr, 0});
  if (!read) return text;
  std::string front(kTooLong, '\0');
  std::size_t size = 0;
  for (std::size_t count = 1; count > 0 && size < kTooLong; size += count) {
    count = read(std::span(front).subspan(size));
  }
  front.resize(size);
  return front;
}

// UTF-16 and UTF-32 never reach the parallel reader, and neither do other kinds of archive.
bool is_skipped(const std::string& text) {
  try {
    const std::string front = front_of(text);
    refuse_other_archives(front, "input");
    return front.size() >= kTooLong || front.find('\0') < 8 || front.starts_with("\xFF\xFE") ||
           front.starts_with("\xFE\xFF");
  } catch (const InputError& error) {
    return std::string_view(error.what()).find("input: the ") != 0;
  }
}

Team* the_team = nullptr;

// Collective. Rank 0's word on whether there is another input.
bool goes_on(bool more) {
  the_team->broadcast(more);
  if (more) return true;
  MPI_Finalize();
  return false;
}

// Collective, with rank 0's text.
void compare(std::string text) {
  Team& team = *the_team;
  team.broadcast(text);
  const std::size_t size = text.size();
  const char* reader = std::getenv("RITZLP_FUZZ_READER");
  const bool is_lp = reader != nullptr && std::string_view(reader) == "parallel-lp";
  const testing::BothWays read =
      testing::read_both_ways(team, text, 1 + size % 7 * 20, size % 4 != 0, size % 3 == 0,
                              is_lp ? testing::kLpReaders : testing::kMpsReaders);
  const bool differs = read.parallel != read.serial;
  if (differs) {
    std::fprintf(stderr, "rank %d\nserial:\n%s\nparallel:\n%s\n", team.rank(), read.serial.c_str(),
                 read.parallel.c_str());
  }
  if (team.max(differs ? 1 : 0) > 0 && team.is_root()) std::abort();
}

}  // namespace
}  // namespace ritzlp

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  using namespace ritzlp;
  MPI_Init(argc, argv);
  // Open MPI has taken this signal, and libFuzzer needs it to save a failing input.
  std::signal(SIGABRT, SIG_DFL);
  the_team = new Team(MPI_COMM_WORLD);
  // The fuzzer ends by exit().
  if (the_team->is_root()) return std::atexit([] { goes_on(false); });
  while (goes_on(true)) compare({});
  std::_Exit(0);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string text(reinterpret_cast<const char*>(data), size);
  if (!ritzlp::is_skipped(text) && ritzlp::goes_on(true)) ritzlp::compare(std::move(text));
  return 0;
}
