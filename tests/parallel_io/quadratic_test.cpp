#include "io/files.hpp"
#include "parallel_io/mutated.hpp"
#include "support/read_both_ways.hpp"

namespace ritzlp::test {
namespace {

TEST_CASE("the ranks read Q, or refuse it, as one reader does") {
  Team team(MPI_COMM_WORLD);
  const bool is_lp = GENERATE(false, true);
  const std::string whole = contents(data_path(is_lp ? "quadratic.lp" : "quadratic.mps"));
  std::mt19937 random(30);
  for (int round = 0; round < 200; ++round) {
    const std::string text = round < 20 ? whole : mutated(whole, random);
    const std::size_t piece_bytes = 1 + random() % 60;
    const testing::BothWays read = testing::read_both_ways(
        team, text, piece_bytes, false, false, is_lp ? testing::kLpReaders : testing::kMpsReaders);
    CAPTURE(text, piece_bytes);
    CHECK(read.parallel == read.serial);
    if (text == whole) CHECK_FALSE(read.refused);
  }
}

}  // namespace
}  // namespace ritzlp::test
