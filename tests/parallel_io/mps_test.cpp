#include <array>
#include <random>

#include "io/files.hpp"
#include "parallel_io/mutated.hpp"
#include "support/read_both_ways.hpp"

namespace ritzlp::test {
namespace {

// It has each convention whose meaning depends on lines far away.
const std::string kTangled = contents(data_path("tangled.mps"));

// Returns whether the text was refused.
bool check_agreement(Team& team, const std::string& text, std::size_t piece_bytes, bool relax,
                     bool as_pipe) {
  const testing::BothWays read = testing::read_both_ways(team, text, piece_bytes, relax, as_pipe);
  CAPTURE(text, piece_bytes, relax, as_pipe);
  CHECK(read.parallel == read.serial);
  return read.refused;
}

TEST_CASE("the parts form the serial reader's model, wherever the pieces end") {
  Team team(MPI_COMM_WORLD);
  const std::string fixed = contents(data_path("fixed.mps"));
  for (const std::size_t piece_bytes : {1, 23, 60, 0}) {
    for (const std::string line_end : {"\n", "\r\n", "\r"}) {
      const bool as_pipe = line_end == "\r\n";
      CHECK(!check_agreement(team, replaced(kTangled, "\n", line_end), piece_bytes, true, as_pipe));
      CHECK(!check_agreement(team, replaced(fixed, "\n", line_end), piece_bytes, true, as_pipe));
    }
    CHECK(check_agreement(team, kTangled, piece_bytes, false, false));
  }
  for (const Names& row : read_table(case_path("expected.tsv"))) {
    if (row[0].ends_with(".mps"))
      check_agreement(team, contents(case_path(row[0])), 30, true, true);
  }
}

TEST_CASE("GLPK's header counts wherever the pieces end") {
  Team team(MPI_COMM_WORLD);
  for (const char* name : {"glpk-fixed.mps", "glpk-free.mps"}) {
    const std::string text = "*SENSE:Maximize\n" + contents(data_path(name));
    for (const std::size_t piece_bytes : {1, 40, 0}) {
      CHECK(!check_agreement(team, text, piece_bytes, false, false));
    }
  }
}

TEST_CASE("huge costs are kept, and huge entries are refused") {
  Team team(MPI_COMM_WORLD);
  const std::string text =
      "ROWS\n N c\n N d\n G r\nCOLUMNS\n x c 1e25 r 1\n y r 1 d inf\n z c inf\n y c -inf\nENDATA\n";
  for (const std::size_t piece_bytes : {1, 0}) {
    CHECK(!check_agreement(team, text, piece_bytes, false, false));
    CHECK(check_agreement(team, replaced(text, "z c", "z r"), piece_bytes, false, false));
    CHECK(check_agreement(team, replaced(text, "y c", "z c"), piece_bytes, false, false));
  }
}

TEST_CASE("a damaged file gets the serial reader's first error, or its model") {
  Team team(MPI_COMM_WORLD);
  const std::array seeds = {kTangled, contents(data_path("fixed.mps")),
                            contents(case_path("ranges.mps"))};
  constexpr int kTrials = 150;
  std::mt19937 random(1);
  int refusals = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    std::string text = mutated(seeds[trial % 2 == 0 ? 0 : random() % 3], random);
    if (trial % 3 == 0) text = mutated(text, random);
    if (trial % 16 == 0) text.resize(random() % text.size());
    refusals += check_agreement(team, text, 10 + random() % 120, trial % 10 != 0, trial % 4 == 0);
  }
  CHECK(refusals > kTrials / 5);
  CHECK(refusals < kTrials * 4 / 5);
}

TEST_CASE("a request to stop on one rank ends the reading on all") {
  struct Impatient : Observer {
    bool should_stop() override { return --patience == 0; }
    int patience = -1;
  } observer;
  Team team(MPI_COMM_WORLD, &observer);
  if (team.rank() + 1 == team.size()) observer.patience = 3;
  CHECK_THROWS_AS(testing::read_both_ways(team, kTangled, 20, true, false), Stopped);
}

}  // namespace
}  // namespace ritzlp::test
