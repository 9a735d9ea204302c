// Files that all ranks see, and those that only rank 0 does.
#include <filesystem>
#include <fstream>

#include "io/files.hpp"
#include "model/random.hpp"
#include "parallel_io/text_pieces.hpp"

namespace ritzlp::test {
namespace {

void put(const std::string& path, std::string_view text) {
  std::ofstream(path, std::ios::binary) << text;
}

TEST_CASE("ranges that adjoin give every line once and whole") {
  const ScratchFolder folder;
  const std::uint64_t seed = GENERATE(range(0, 10));
  const std::array<std::string, 6> words{"\n", "\r\n", "\r", "x", "name ", std::string(5000, 'y')};
  std::string text;
  for (int k = 0; k < 60; ++k) text += words[random_bits(seed, k) % words.size()];
  put(folder / "a", text);
  const SharedInput input(folder / "a", text.size());
  for (const std::size_t step : {7, 4096, 100'000}) {
    std::string joined;
    for (std::size_t begin = 0; begin < text.size(); begin += step) {
      const Bytes lines = input.lines(begin, begin + step);
      if (lines.view().empty()) continue;
      REQUIRE((joined.empty() || starts_line(joined.back(), lines.view().front())));
      joined += lines.view();
    }
    CHECK(joined == text);
  }
  std::filesystem::resize_file(folder / "a", text.size() / 2);
  CHECK_THROWS_WITH(input.lines(0, text.size()), Catch::Contains("has shrunk"));
}

TEST_CASE("each rank reads its own pieces of a file, but never of another at the same path") {
  Team team(MPI_COMM_WORLD);
  const ScratchFolder folder;
  put(folder / "a", team.is_root() ? "1\n2\n3\n4\n" : "5\n6\n7\n8\n");
  const bool is_shared = GENERATE(true, false);
  const std::filesystem::path before = std::filesystem::current_path();
  std::filesystem::current_path(folder / "");
  TextPieces pieces(
      team,
      team.is_root() ? std::make_unique<InputStream>(is_shared ? folder / "a" : "a") : nullptr, 2);
  std::filesystem::current_path(before);
  CHECK(pieces.passes_through_root() == (!is_shared && team.size() > 1));
  double sum = 0;
  while (const Source* piece = pieces.next()) {
    for (const char c : piece->text()) sum += c == '\n' ? 0 : c - '0';
  }
  CHECK(team.sum(sum) == 10);
}

}  // namespace
}  // namespace ritzlp::test
