#include "io/files.hpp"

#include "generate/generate.hpp"
#include "parallel_io/model_file.hpp"
#include "parallel_io/read_solution_parts.hpp"
#include "parallel_io/write_parts.hpp"
#include "spread/layout.hpp"

namespace ritzlp::test {
namespace {

// Each rank has a folder of its own, and rank 0's is the one that counts.
struct Spread {
  Spread() {
    for (Index j = 0; j < whole.columns(); ++j) {
      solution.value.push_back(j / 7.0);
      solution.reduced_cost.push_back(-j);
      solution.column_basis.push_back(j < whole.rows() ? BasisStatus::kBasic : BasisStatus::kUpper);
    }
    for (Index i = 0; i < whole.rows(); ++i) {
      solution.dual.push_back(1e-9 * i);
      solution.row_ray.push_back(i % 3);
      solution.row_basis.push_back(BasisStatus::kLower);
    }
    solution.status = Status::kInfeasible;
    solution.objective = 2.5;
  }

  // Of several ranks, the last gets nothing.
  void split() {
    const Model& given = team.is_root() ? whole : part;
    const PartLayout from = PartLayout::of(team, given);
    const PartLayout to = from.evened(team, given, std::max(1, team.size() - team.size() / 4));
    part = rearrange(team, given, from, to);
    if (team.is_root()) own = solution;
    rearrange(team, own, from, to);
  }

  void check_same_files(const std::string& name) {
    if (team.is_root()) CHECK(contents(folder / name) == contents(folder / ("whole-" + name)));
  }

  Team team{MPI_COMM_WORLD};
  ScratchFolder folder;
  Model whole = generate(Family::kKen, 1000, 1), part;
  Solution solution, own;
};

TEST_CASE_METHOD(Spread, "the parts of a solution make the whole one's files, and read back") {
  if (GENERATE(false, true)) {
    for (Index j = 0; j < whole.columns(); ++j) {
      whole.column_names.push_back("\"x\" " + std::to_string(j));
    }
  }
  split();
  for (const std::string name : {"a.sol", "a.json"}) {
    write_solution(folder / ("whole-" + name), whole, solution);
    write_solution(team, folder / name, part, own);
    check_same_files(name);
  }
  write_basis(folder / "whole-a.bas", whole, solution);
  write_basis(team, folder / "a.bas", part, own);
  check_same_files("a.bas");

  const Solution read = read_solution(team, folder / "a.json", part);
  CHECK(read.status == solution.status);
  CHECK(read.objective == solution.objective);
  CHECK(read.value == own.value);
  CHECK(read.row_ray == own.row_ray);
  CHECK(read.activity.empty());
  CHECK(read.column_basis == own.column_basis);
}

TEST_CASE("the more ranks there are, the smaller the file that they read in pieces") {
  const ScratchFolder folder;
  const std::string path = folder / "faulty.mps";
  // open() meets the fault only if it reads the whole file itself.
  const auto stays_whole = [&](int mebibytes, int ranks, bool all_ranks) {
    std::ofstream(path) << "NAME\nROWS\n ? row\n"
                        << std::string(std::size_t{1} * mebibytes << 20, '\n');
    return message_of([&] { ModelFile().open(path, {}, ranks, all_ranks); }) != "(no error)";
  };
  CHECK(stays_whole(19, 2, false));
  CHECK_FALSE(stays_whole(19, 16, false));
  CHECK(stays_whole(1, 16, false));
  CHECK_FALSE(stays_whole(1, 2, true));
  CHECK(stays_whole(1, 1, true));
}

TEST_CASE_METHOD(Spread, "all ranks get the first fault of a solution") {
  split();
  std::string path = folder / "a.json";
  write_solution(path, whole, solution);
  const std::string text = contents(path), last = '"' + whole.column_name(whole.columns() - 1);
  for (const std::string& spoilt : {replaced(text, last, "\"other"), text.substr(0, 9000),
                                    replaced(text, last + "\"]", "\"other\" ?"),
                                    replaced(text, "\"dual\": [", "\"dual\": [1, ")}) {
    std::ofstream(path) << spoilt;
    std::string expected = message_of([&] { read_solution(path, whole); });
    team.broadcast(expected);
    CHECK(expected != "(no error)");
    CHECK(message_of([&] { read_solution(team, path, part); }) == expected);
  }
  CHECK_THROWS_AS(write_solution(team, folder / "absent/a.json", part, own), RuntimeError);
  if (team.is_root()) own.dual.pop_back();
  check_contains(message_of([&] { write_solution(team, path, part, own); }), "dual has");
}

TEST_CASE_METHOD(Spread, "the portions of a generated model make the whole one's file") {
  constexpr Offset kNonzeros = 20'000;
  for (const Family family : {Family::kKen, Family::kPds, Family::kEnergy}) {
    part = generate(family, kNonzeros, 2, {team.rank(), team.size()});
    CHECK(part.matrix.nonzeros() < kNonzeros / team.size() * 11 / 10);
    write_unnamed_model(team, folder / "a.mps", part);
    if (team.is_root()) write_model(folder / "whole-a.mps", generate(family, kNonzeros, 2));
    check_same_files("a.mps");
  }
}

}  // namespace
}  // namespace ritzlp::test
