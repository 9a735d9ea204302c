#include "check/data_ranges.hpp"
#include "model/hessian.hpp"

#include <fmt/core.h>

namespace ritzlp {
namespace {

// One kind of number. for_each(visit) calls visit(line, number, whether it is set aside).
template <class ForEach>
void describe(const LocalModel& local, const char* kind, bool by_row, const ForEach& for_each,
              RangeSurvey& survey) {
  // Beyond this, the squares of the numbers do not fit in one double together.
  constexpr double kWideSpread = 1e9;
  struct End {
    double size;
    std::optional<Index> line;
  };
  const auto& [model, peers] = local;
  double least = kInfinity, largest = 0;
  End low{kInfinity, {}}, high{0, {}};  // of what stays in the model
  for_each([&](Index line, double number, bool set_aside) {
    const double size = std::abs(number);
    if (size == 0 || std::isinf(size)) return;
    least = std::min(least, size);
    largest = std::max(largest, size);
    if (!set_aside && size < low.size) low = {size, line};
    if (!set_aside && size > high.size) high = {size, line};
  });
  least = peers.min(least);
  largest = peers.max(largest);
  survey.ranges.push_back({kind, std::min(least, largest), largest});
  std::vector<std::string>& lines = survey.lines;
  lines.front() += largest == 0 ? fmt::format(" no {},", kind)
                                : fmt::format(" {} {:.0e} to {:.0e},", kind, least, largest);

  const double lowest = peers.min(low.size), highest = peers.max(high.size);
  if (!(highest > kWideSpread * lowest)) return;
  const auto name = [&local, by_row](const End& end, double size) {
    const std::optional<Index> line = end.size == size ? end.line : std::nullopt;
    return by_row ? "row " + local.peers.first_row(local.model, line).value_or("")
                  : "column " + local.peers.first_column(local.model, line).value_or("");
  };
  const std::string low_name = name(low, lowest), high_name = name(high, highest);
  lines.push_back(fmt::format("Widely spread {} may cost time: {:.0e} in {}, and {:.0e} in {}",
                              kind, lowest, low_name, highest, high_name));
}

}  // namespace

RangeSurvey survey_ranges(const LocalModel& local, const DataScale& scale) {
  const Model& model = local.model;
  const SparseMatrix& a = model.matrix;
  const auto entries = [&](const auto& visit) {
    for (Index j = 0; j < model.columns(); ++j) {
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
        visit(j, a.value[p], scale.is_noise(a.value[p]));
      }
    }
  };
  const auto costs = [&](const auto& visit) {
    for (Index j = 0; j < model.columns(); ++j) {
      visit(j, model.cost[j], is_fixed(model, j) || std::abs(model.cost[j]) > scale.largest_cost());
    }
  };
  const auto sides = [&](const auto& visit) {
    for (Index i = 0; i < model.rows(); ++i) {
      if (!local.peers.owns_row(i)) continue;
      for (const double side : {model.row_lower[i], model.row_upper[i]}) {
        visit(i, side, std::abs(side) > scale.largest_limit());
      }
    }
  };
  const auto bounds = [&](const auto& visit) {
    for (Index j = 0; j < model.columns(); ++j) {
      for (const double bound : {model.column_lower[j], model.column_upper[j]}) {
        visit(j, bound, std::abs(bound) > scale.largest_limit());
      }
    }
  };
  RangeSurvey survey;
  describe(local, "entries", false, entries, survey);
  describe(local, "costs", false, costs, survey);
  if (local.peers.any(is_quadratic(model))) {
    const auto squares = [&](const auto& visit) {
      for (Index j = 0; j < model.columns(); ++j) visit(j, curvature(model, j), is_fixed(model, j));
    };
    describe(local, "quadratic costs", false, squares, survey);
  }
  describe(local, "sides", true, sides, survey);
  describe(local, "bounds", false, bounds, survey);
  survey.lines.front().pop_back();
  return survey;
}

}  // namespace ritzlp
