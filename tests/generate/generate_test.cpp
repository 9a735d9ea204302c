#include "generate/generate.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/matrix.hpp"
#include "ritzlp/error.hpp"
#include "support/catch.hpp"

namespace ritzlp {
namespace {

// FNV-1a over every number of the model, a word at a time.
std::uint64_t fingerprint(const Model& model) {
  std::uint64_t hash = 0xCBF29CE484222325;
  const auto add = [&hash](const auto& values) {
    for (const auto value : values) {
      hash = (hash ^ std::rotl(std::bit_cast<std::uint64_t>(static_cast<double>(value)), 32)) *
             0x100000001B3;
    }
  };
  add(model.matrix.start);
  add(model.matrix.index);
  for (const auto* values : {&model.matrix.value, &model.cost, &model.column_lower,
                             &model.column_upper, &model.row_lower, &model.row_upper}) {
    add(*values);
  }
  return hash;
}

bool is_feasible(const Model& model, const std::vector<double>& x) {
  const std::vector<double> activity = multiply(model.matrix, x);
  for (Index i = 0; i < model.rows(); ++i) {
    if (activity[i] < model.row_lower[i] || activity[i] > model.row_upper[i]) return false;
  }
  for (Index j = 0; j < model.columns(); ++j) {
    if (x[j] < model.column_lower[j] || x[j] > model.column_upper[j]) return false;
  }
  return true;
}

TEST_CASE("a generated model is valid, of the size asked for, and bounded") {
  const Family family = GENERATE(Family::kKen, Family::kPds);
  for (std::int64_t size = kMinGeneratedNonzeros; size < 300'000; size += size / 8) {
    for (std::uint64_t seed = 0; seed < (size < 30'000 ? 20 : 1); ++seed) {
      CAPTURE(family, size, seed);
      const Model model = generate(family, size, seed);
      validate(model);
      CHECK(std::abs(model.matrix.nonzeros() - size) <= size / 50);
      Index unbounded = 0;
      for (Index j = 0; j < model.columns(); ++j) {
        unbounded +=
            model.column_lower[j] != 0 || (model.cost[j] < 0 && std::isinf(model.column_upper[j]));
      }
      CHECK(unbounded == 0);
    }
  }
}

TEST_CASE("a seed gives one model on every platform") {
  CHECK(fingerprint(generate(Family::kKen, 30'000, 1)) == 0x206ED567561E5766U);
  CHECK(fingerprint(generate(Family::kPds, 30'000, 1)) == 0x87BBC6DA2A8A5277U);
  for (const Family family : {Family::kKen, Family::kPds}) {
    CHECK(fingerprint(generate(family, 30'000, 1)) != fingerprint(generate(family, 30'000, 2)));
  }
}

TEST_CASE("pds: leaving every patient behind is feasible") {
  const Model model = generate(Family::kPds, GENERATE(1'000, 9'000, 100'000), 3);
  const double penalty = *std::max_element(model.cost.begin(), model.cost.end());
  std::vector<double> x(model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    if (model.cost[j] == penalty) x[j] = model.row_upper[model.matrix.index[model.matrix.start[j]]];
  }
  CHECK(is_feasible(model, x));
}

TEST_CASE("the families have the proportions of the public models") {
  const auto check = [](Family family, Index rows, Index columns, Offset nonzeros) {
    const Model model = generate(family, nonzeros, 1);
    CHECK(model.rows() == Approx(rows).epsilon(0.1));
    CHECK(model.columns() == Approx(columns).epsilon(0.1));
  };
  check(Family::kKen, 28'632, 42'659, 97'246);    // ken-13
  check(Family::kPds, 33'874, 105'728, 230'200);  // pds-20
}

TEST_CASE("a size out of range is refused") {
  CHECK_THROWS_AS(generate(Family::kKen, kMinGeneratedNonzeros - 1, 1), InputError);
  CHECK_THROWS_AS(generate(Family::kPds, kMaxGeneratedNonzeros + 1, 1), InputError);
}

}  // namespace
}  // namespace ritzlp
