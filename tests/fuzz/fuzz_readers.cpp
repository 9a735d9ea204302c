// libFuzzer target. RITZLP_FUZZ_READER picks the reader: mps, lp or solution.
//
// Any input must give a valid result or an InputError, and all text must be valid UTF-8.
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

#include "io/name_table.hpp"
#include "io/readers.hpp"
#include "io/text/encoding.hpp"

namespace ritzlp {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

void require_utf8(const std::string& text) { require(to_valid_utf8(text) == text); }

void check_names(const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    require(!name.empty());
    require_utf8(name);
  }
  require(NameTable(names).index_all().empty());
}

// An exception from here ends the run, which counts as a crash.
void check_model(const Model& model) noexcept {  // NOLINT(bugprone-exception-escape)
  validate(model);
  check_names(model.row_names);
  check_names(model.column_names);
  for (const auto* lower : {&model.row_lower, &model.column_lower}) {
    for (const double value : *lower) require(value < kInfinity);
  }
  for (const auto* upper : {&model.row_upper, &model.column_upper}) {
    for (const double value : *upper) require(value > -kInfinity);
  }
}

void fuzz_model(std::string_view data, decltype(read_mps)* read) {
  const Source source(Bytes(data), "input");
  require(opens_like_lp(source) + opens_like_mps(source) < 2);
  Warnings warnings;
  check_model(read(source, data.size() % 4 != 0, warnings));
  for (const std::string& message : warnings.messages(source)) require_utf8(message);
}

void fuzz_solution(std::string_view data) {
  Model model;
  model.add_row(0, 1, "r");
  model.add_column(1, 0, 1, {}, "x");
  model.add_column(1, 0, 1, {}, "y");
  const Solution solution = parse_solution(Bytes(data), "input", model);
  for (const auto* values : {&solution.value, &solution.reduced_cost, &solution.column_ray}) {
    require(values->empty() || values->size() == 2);
  }
  for (const auto* values : {&solution.activity, &solution.dual, &solution.row_ray}) {
    require(values->size() <= 1);
  }
}

void fuzz(std::string_view data) {
  static const char* const setting = std::getenv("RITZLP_FUZZ_READER");
  const std::string_view reader = setting != nullptr ? setting : "mps";
  try {
    if (reader == "solution") return fuzz_solution(data);
    fuzz_model(data, reader == "lp" ? read_lp : read_mps);
  } catch (const InputError& error) {
    require(std::string_view(error.what()).starts_with("input:"));
    require_utf8(error.what());
  }
}

}  // namespace
}  // namespace ritzlp

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  ritzlp::fuzz({reinterpret_cast<const char*>(data), size});
  return 0;
}
