#include "checkpoint/file.hpp"

#include <fmt/core.h>

#include <cmath>

#include "checkpoint/hash.hpp"
#include "io/files.hpp"
#include "ritzlp/error.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp::checkpoint {
namespace {

using test::contents;
using test::ScratchFolder;

std::string sample_path(const std::string& name) {
  return RITZLP_SOURCE_DIR "/tests/checkpoint/data/" + name;
}

State must_read(const std::string& path) {
  std::optional<State> state = read(path);
  REQUIRE(state.has_value());
  return std::move(state).value_or(State{});
}

State made_up_state() {
  State state;
  state.model_hash = 0xfedcba9876543210;
  state.best = {{1.5, -2}, {3}};
  state.form_hash = 7;
  state.presolved = false;
  state.course = {3, 5'000'000'000, 0.25, {Preconditioner::kSplitting, -4, 0.5, kInfinity}};
  state.iterations = {{1,    2,        3,
                       4,    5,        6,
                       7,    8,        Preconditioner::kCholesky,
                       9,    10,       Spectrum{11, 12},
                       13,   14,       15,
                       16,   "a note", 17,
                       true, 18,       19.0},
                      {}};
  state.decisions = {{1, true, "a reason", 20.0}, {}};
  state.iterate = {{1, 2}, {3, 4}, {5, 0}, {6, 0}, {-7}};
  return state;
}

void put(const std::string& path, const std::string& bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

TEST_CASE("a checkpoint reads back as it was written") {
  const ScratchFolder folder;
  CHECK_FALSE(read(folder / "first").has_value());
  write(folder / "first", made_up_state());
  const State state = must_read(folder / "first");
  CHECK(state.model_hash == 0xfedcba9876543210);
  CHECK(state.course.cg_iterations == 5'000'000'000);
  CHECK(state.course.plan.eta == -4);
  CHECK(std::isinf(state.course.plan.budget));
  REQUIRE(state.iterations.size() == 2);
  CHECK(state.iterations[0].note == "a note");
  CHECK(state.iterations[0].ritz.value_or(Spectrum{}).max == 12);
  CHECK_FALSE(state.iterations[1].ritz.has_value());
  CHECK(state.iterations[0].complete);
  CHECK(state.iterations[0].predicted_work == 19.0);
  REQUIRE(state.decisions.size() == 2);
  CHECK(state.decisions[0].reason == "a reason");
  CHECK_FALSE(state.decisions[1].predicted_work.has_value());
  write(folder / "second", state);
  CHECK(contents(folder / "second") == contents(folder / "first"));
}

TEST_CASE("any changed byte, any cut and any addition is refused") {
  const ScratchFolder folder;
  const std::string path = folder / "state";
  write(path, made_up_state());
  const std::string whole = contents(path);
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::string changed = whole;
    changed[at] = static_cast<char>(changed[at] ^ (1 << at % 7));
    for (const std::string& damaged : {changed, whole.substr(0, at)}) {
      put(path, damaged);
      CHECK_THROWS_AS(read(path), InputError);
    }
  }
  put(path, whole + '\0');
  CHECK_THROWS_AS(read(path), InputError);
}

TEST_CASE("a good checksum does not excuse parts that disagree") {
  const ScratchFolder folder;
  std::vector<State> states(3, made_up_state());
  states[0].iterate.z.pop_back();
  states[1].iterate.y[0] = std::nan("");
  states[2].course.ranks = 0;
  for (const State& state : states) {
    write(folder / "state", state);
    CHECK_THROWS_AS(read(folder / "state"), InputError);
  }
}

TEST_CASE("the sample of version 1 opens whole") {
  const Model model = read_model(sample_path("sample.lp"));
  const State state = must_read(sample_path("version-1.ckpt"));
  CHECK(state.model_hash == hash_of(model));
  CHECK(std::ssize(state.best.x) == model.columns());
  CHECK(std::ssize(state.best.y) == model.rows());
  CHECK(state.course.ranks == 2);
  CHECK(state.course.plan.preconditioner == Preconditioner::kSplitting);
  REQUIRE(state.iterations.size() == 3);
  CHECK(state.iterations[2].iteration == 3);
  CHECK(state.iterate.x.size() == 10);
  CHECK(state.iterate.y.size() == 5);
}

TEST_CASE("one version serves whole forms and forms in blocks") {
  const ScratchFolder folder;
  const std::string path = folder / "state";
  CHECK_FALSE(is_of_a_whole_form(path));
  State state = made_up_state();
  for (const bool in_blocks : {false, true}) {
    state.in_blocks = in_blocks;
    write(path, state);
    CHECK(contents(path)[8] == 4);
    CHECK(must_read(path).in_blocks == in_blocks);
    CHECK(is_of_a_whole_form(path) == !in_blocks);
  }
  put(path, "RITZLPCK");
  CHECK_FALSE(is_of_a_whole_form(path));
}

TEST_CASE("each sample says whether it is in blocks") {
  for (const int version : {1, 2, 3, 4}) {
    CAPTURE(version);
    const std::string path = sample_path(fmt::format("version-{}.ckpt", version));
    const State state = must_read(path);
    CHECK(contents(path)[8] == version);
    CHECK(state.model_hash == hash_of(read_model(sample_path("sample.lp"))));
    CHECK(state.iterations.size() == 3);
    CHECK(state.in_blocks == (version >= 3));
    CHECK(is_of_a_whole_form(path) == !state.in_blocks);
  }
}

TEST_CASE("the samples of versions 2 to 4 lose no byte of their state when saved again") {
  const ScratchFolder folder;
  // Between the header and the checksum.
  const auto body = [](const std::string& path, std::size_t header) {
    const std::string bytes = contents(path);
    return bytes.substr(header, bytes.size() - header - 8);
  };
  for (const int version : {2, 3, 4}) {
    CAPTURE(version);
    const std::string path = sample_path(fmt::format("version-{}.ckpt", version));
    write(folder / "again", must_read(path));
    CHECK(body(folder / "again", 24) == body(path, version < 4 ? 16 : 24));
  }
}

TEST_CASE("a model's hash sees every number, and nothing else") {
  const Model model = read_model(sample_path("sample.lp"));
  const auto hash_after = [&](const auto& change) {
    Model changed = model;
    change(changed);
    return hash_of(changed);
  };
  for (const auto part : {&Model::cost, &Model::column_lower, &Model::column_upper,
                          &Model::row_lower, &Model::row_upper}) {
    CHECK(hash_after([&](Model& m) { (m.*part).back() = 0.125; }) != hash_of(model));
  }
  CHECK(hash_after([](Model& m) { m.matrix.value[0] += 1e-15; }) != hash_of(model));
  CHECK(hash_after([](Model& m) { m.offset = 0; }) != hash_of(model));
  CHECK(hash_after([](Model& m) { m.sense = Sense::kMinimize; }) != hash_of(model));
  CHECK(hash_after([](Model& m) {
          m.column_names.clear();
          m.column_lower[0] = -0.0;
          std::swap(m.matrix.index[0], m.matrix.index[1]);
          std::swap(m.matrix.value[0], m.matrix.value[1]);
          m.matrix.push(2, 0);
          ++m.matrix.start.back();
        }) == hash_of(model));
}

}  // namespace
}  // namespace ritzlp::checkpoint
