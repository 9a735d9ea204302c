#include <fmt/core.h>

#include <random>

#include "io/files.hpp"
#include "parallel_io/lp/lp_handover.hpp"
#include "parallel_io/lp/lp_records.hpp"
#include "parallel_io/mutated.hpp"
#include "support/read_both_ways.hpp"

namespace ritzlp::test {
namespace {

// Its statements run over several lines, and it has each convention that depends on lines far away.
const std::string kTangled = contents(data_path("tangled.lp"));

testing::BothWays agreed(Team& team, const std::string& text, std::size_t piece_bytes,
                         bool relax = true, bool as_pipe = false) {
  testing::BothWays read =
      testing::read_both_ways(team, text, piece_bytes, relax, as_pipe, testing::kLpReaders);
  CAPTURE(text.substr(0, 2000), piece_bytes, relax, as_pipe);
  CHECK(read.parallel == read.serial);
  return read;
}

// `gap` stands between the words of a statement.
std::string long_model(const std::string& gap, bool names_rows, int terms_a_row) {
  constexpr int kColumns = 600;
  std::string text = "min\nobj:";
  for (int j = 0; j < kColumns; ++j) text += fmt::format("{}+{} x{}", gap, j % 7, j);
  text += "\ns.t.\n";
  for (int i = 0; i < 4 * kColumns / terms_a_row; ++i) {
    if (names_rows) text += fmt::format("c{}:", i);
    for (int k = 0; k < terms_a_row; ++k) text += fmt::format("{}-1.5 x{}", gap, (i + 5 * k) % 900);
    text += fmt::format("{}>= {}\n\n", gap, i);
  }
  text += "bounds\n";
  for (int j = 0; j < kColumns; ++j) text += fmt::format("-1 <= x{} <= +inf\n", j);
  return text + "end\n";
}

TEST_CASE("LP: the parts form the serial reader's model, wherever the pieces end") {
  Team team(MPI_COMM_WORLD);
  for (const std::size_t piece_bytes : {1, 23, 60, 0}) {
    for (const std::string line_end : {"\n", "\r\n", "\r"}) {
      const testing::BothWays read =
          agreed(team, replaced(kTangled, "\n", line_end), piece_bytes, true, line_end == "\r\n");
      CHECK(!read.refused);
      CHECK(read.columns_on_root <= 1 + 9 / team.size());
    }
    CHECK(agreed(team, kTangled, piece_bytes, false).refused);
    for (const char* name : {"cplex-style", "glpk", "gurobi-style", "jump-style", "linopy-style",
                             "pulp", "pyomo-style"}) {
      CHECK(!agreed(team, contents(data_path(name + std::string(".lp"))), piece_bytes).refused);
    }
  }
  for (const Names& row : read_table(case_path("expected.tsv"))) {
    if (row[0].ends_with(".lp")) agreed(team, contents(case_path(row[0])), 30, true, true);
  }
}

TEST_CASE("LP: a damaged file gets the serial reader's first error, or its model") {
  Team team(MPI_COMM_WORLD);
  constexpr int kTrials = 300;
  std::mt19937 random(1);
  int refusals = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    std::string text = mutated(kTangled, random);
    if (trial % 3 == 0) text = mutated(text, random);
    if (trial % 16 == 0) text.resize(random() % text.size());
    refusals += agreed(team, text, 1 + random() % 90, trial % 10 != 0, trial % 4 == 0).refused;
  }
  CHECK(refusals > kTrials / 5);
  CHECK(refusals < kTrials * 4 / 5);
}

TEST_CASE("LP: huge costs are kept, by all ranks together") {
  Team team(MPI_COMM_WORLD);
  const std::string text =
      "min\n 1e25 a\n - inf\n b + 1e308 c\n + 1e308 c + inf d\nst\n r: a + b >= 1\nend\n";
  for (const std::size_t piece_bytes : {1, 0}) {
    const testing::BothWays read = agreed(team, text, piece_bytes);
    CHECK(!read.refused);
    CHECK(read.columns_on_root == 4 / team.size());
    CHECK(agreed(team, replaced(text, " d\n", "\n"), piece_bytes).refused);
  }
}

TEST_CASE("LP: a fault names a line of an earlier piece") {
  Team team(MPI_COMM_WORLD);
  check_contains(agreed(team, replaced(kTangled, " <= 4", " >= inf"), 1).parallel,
                 ":10: the row has an infinite side");
  check_contains(agreed(team, replaced(kTangled, "SOS\n", "SOS\n\n\n s: x\n"), 1).parallel,
                 ":29: section 'SOS'");
}

TEST_CASE("LP: rank 0 reads alone what only the whole text can settle") {
  Team team(MPI_COMM_WORLD);
  const bool as_pipe = GENERATE(false, true);
  for (const char* name : {"first:", "R2:"}) {
    CHECK(agreed(team, replaced(kTangled, "last:", name), 20, true, as_pipe).columns_on_root == 9);
  }
  // The infinite sum comes before the fault that the parser sees.
  check_contains(agreed(team, "min st\n 9e19 x\n + 9e19 x\n y\nend", 1, true, as_pipe).parallel,
                 ":3: the coefficient of 'x' is infinite");
  check_contains(agreed(team, "max: x\n\nst\n x <= 1;\n", 1, true, as_pipe).parallel, "lp_solve");
  const std::string comment = "\\*\n" + std::string(3 << 20, '\n') + "x >= 9 *\\\n";
  if (!as_pipe) CHECK(agreed(team, "min x + y\nst\n" + comment + "end", 0).columns_on_root == 2);
}

TEST_CASE("LP: in the usual layouts a handover is guessed wrong only where the section changes") {
  const std::string text = long_model(GENERATE("\n", " "), GENERATE(true, false), GENERATE(3, 600));
  Team team(MPI_COMM_WORLD);
  constexpr std::size_t kPiece = 1500;
  CHECK(!agreed(team, text, kPiece).refused);

  lp::Handover known;
  int pieces = 0, wrong = 0;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end, ++pieces) {
    end = text.find('\n', std::min(begin + kPiece, text.size() - 1)) + 1;
    const std::string lines = text.substr(begin, end - begin);
    const Source piece(Bytes(lines), "m", line_number(text, &text[begin]));
    const std::string guess = lp::guess_handover(piece, known.state, true);
    const Source source(Bytes(known.rest + lines), "m", known.line);
    lp::Records records(source, 0);
    Warnings warnings;
    const lp::Mark from{source.begin() + known.first, known.starts_line};
    const lp::Mark mark = lp::parse(source, from, true, true, known.state, records, warnings);
    known = lp::Handover::at(source, mark, known.state);
    wrong += guess != known.pack();
  }
  CHECK(pieces > 10);
  CHECK(wrong <= 3);
}

}  // namespace
}  // namespace ritzlp::test
