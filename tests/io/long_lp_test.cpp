// An LP file of many batches, which a spare core builds while the next is parsed.
#include <fmt/core.h>

#include <map>
#include <optional>
#include <tuple>

#include "io/files.hpp"
#include "runtime/spare_core.hpp"

namespace ritzlp::test {
namespace {

constexpr int kRows = 30'000;

// Row i stands on line i + 3, unless `others` has something else for it.
std::string chain(const std::map<int, std::string>& others = {}) {
  std::string text = "Minimize x0\nSubject To\n";
  for (int i = 0; i < kRows; ++i) {
    text += others.contains(i)
                ? others.at(i)
                : fmt::format("c{0}: x{0} - 0.5 x{1} >= {0}", i, (7 * i + 1) % kRows);
    text += '\n';
  }
  text += "Bounds\n";
  for (int j = 0; j < 2 * kRows; ++j) text += fmt::format("x{} <= {}\n", j % (2 * kRows - 9), j);
  return text + "End\nrest\n";
}

TEST_CASE("LP: a spare core changes neither the model nor its warnings") {
  const std::string text = chain({{20'000, "c5: x1 >= 1"}});
  const Reading alone = parse(text);
  CHECK(alone.model.rows() == kRows);
  CHECK(alone.model.columns() == 2 * kRows - 9);
  CHECK(std::ranges::count(alone.warnings, '\n') == 3);
  const SpareCore core(own_processors());
  const Reading helped = parse(text);
  const auto parts = [](const Model& model) {
    return std::tie(model.matrix.start, model.matrix.index, model.matrix.value, model.row_lower,
                    model.column_upper, model.row_names, model.column_names);
  };
  CHECK((parts(helped.model) == parts(alone.model)));
  CHECK(helped.warnings == alone.warnings);
}

TEST_CASE("LP: the first of two faults is reported, however far the parser has run ahead") {
  std::optional<SpareCore> core;
  if (GENERATE(false, true)) core.emplace(own_processors());
  // Only the builder finds the first, and only the parser the second.
  const std::string unreachable = "c: x1 >= +inf", malformed = "c: x1 x2";
  const int first = GENERATE(10, 1000), second = first + GENERATE(1, 9000, 20'000);
  for (const auto& [one, other] :
       {std::pair(unreachable, malformed), std::pair(malformed, unreachable),
        std::pair(unreachable, unreachable)}) {
    const std::string text = chain({{first, one}, {second, other}});
    check_contains(message_of([&] { parse(text); }), fmt::format("m:{}:", first + 3));
  }
}

}  // namespace
}  // namespace ritzlp::test
