#include "ritzlp/start.hpp"

#include <fmt/core.h>

#include "ritzlp/error.hpp"

namespace ritzlp {

Start make_start(const Model& model, const Solution& solution) {
  return {model.column_names, model.row_names, solution.value, solution.dual};
}

void validate(const Start& start) {
  const auto require = [](const std::vector<double>& numbers, const std::vector<std::string>& names,
                          const char* what, const char* lines) {
    if (numbers.empty() || names.empty() || numbers.size() == names.size()) return;
    throw InputError(fmt::format("the start has {} {} for {} names of {}", numbers.size(), what,
                                 names.size(), lines));
  };
  require(start.value, start.column_names, "values", "columns");
  require(start.dual, start.row_names, "duals", "rows");
}

}  // namespace ritzlp
