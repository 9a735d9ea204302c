#include "report/chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "report/text.hpp"

namespace ritzlp::report {
namespace {

// The plotting area inside the chart.
constexpr double kLeft = 56, kRight = kChartWidth - 16, kTop = 32, kBottom = kChartHeight - 40;
constexpr double kTicksWanted = 7;
// Beyond this, an axis's own arithmetic could overflow.
constexpr double kLargestShown = 1e300;

struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

// A range widened to round ticks, laid between two pixel positions.
class Axis {
 public:
  Axis(Range range, bool whole_ticks, double from, double to) : from_(from), to_(to) {
    if (!(range.low <= range.high)) range = {0, 1};
    double width = range.high - range.low;
    if (width < 1 / kLargestShown) width = 1;
    const double rough = std::max(width / kTicksWanted, whole_ticks ? 1.0 : 0.0);
    const double decade = std::pow(10.0, std::floor(std::log10(rough)));
    for (const double factor : {10, 5, 2, 1}) {
      if (factor * decade >= rough) step_ = factor * decade;
    }
    low_ = std::floor(range.low / step_) * step_;
    intervals_ = std::max(1, static_cast<int>(std::ceil((range.high - low_) / step_)));
  }

  int intervals() const { return intervals_; }
  double tick(int k) const { return low_ + k * step_; }
  double pixel(double value) const {
    return from_ + (to_ - from_) * (value - low_) / (intervals_ * step_);
  }

 private:
  double from_, to_;
  double low_ = 0.0, step_ = 1.0;
  int intervals_ = 1;
};

// Where a point lies along the y axis; NaN if nowhere.
double height(const Chart& chart, const Point& point) {
  const double y = chart.logarithmic ? std::log10(point.y) : point.y;
  return std::abs(y) <= kLargestShown ? y : std::numeric_limits<double>::quiet_NaN();
}

std::string draw_axes(const Chart& chart, const Axis& x, const Axis& y) {
  std::string svg;
  for (int k = 0; k <= y.intervals(); ++k) {
    const double at = y.pixel(y.tick(k));
    const std::string label =
        chart.logarithmic ? fmt::format("1e{:.0f}", y.tick(k)) : fmt::format("{:g}", y.tick(k));
    svg += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#e2e5e9"/>)", kLeft, at, kRight);
    svg += fmt::format(R"(<text x="{}" y="{:.1f}" text-anchor="end">{}</text>)", kLeft - 6, at + 4,
                       label);
  }
  for (int k = 0; k <= x.intervals(); ++k) {
    const double at = x.pixel(x.tick(k));
    svg += fmt::format(R"(<path d="M{:.1f} {}v4" stroke="#8a919a"/>)", at, kBottom);
    svg += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{:.0f}</text>)", at,
                       kBottom + 17, x.tick(k));
  }
  svg += fmt::format(R"(<path d="M{} {}H{}" stroke="#8a919a"/>)", kLeft, kBottom, kRight);
  svg += fmt::format(R"(<text x="{}" y="{}" text-anchor="middle">{}</text>)", (kLeft + kRight) / 2,
                     kBottom + 34, escape_markup(chart.x_label));
  return svg;
}

std::string draw_series(const Chart& chart, const Series& series, const Axis& x, const Axis& y) {
  std::string marks, line;
  for (const double rule : series.rules) {
    marks += fmt::format(R"(<path class="switch" d="M{:.1f} {}V{}" stroke-dasharray="5 4"/>)",
                         x.pixel(rule), kTop, kBottom);
  }
  bool joined = false;
  for (const Point& point : series.points) {
    const double up = height(chart, point);
    if (std::isnan(up)) {
      joined = false;
      continue;
    }
    const double px = x.pixel(point.x), py = y.pixel(up);
    line += fmt::format("{}{:.1f} {:.1f}", joined ? 'L' : 'M', px, py);
    joined = true;
    marks += fmt::format(
        R"(<circle cx="{:.1f}" cy="{:.1f}" {}><title>{:.0f}: {:.4g}</title></circle>)", px, py,
        point.ringed ? R"(class="ring" r="4" fill="#fff")" : R"(r="1.3")", point.x, point.y);
  }
  return fmt::format(
      R"(<g stroke="{0}" fill="{0}" stroke-width="1.5"><path d="{1}" fill="none"/>{2}</g>)",
      series.colour, line, marks);
}

}  // namespace

std::string to_svg(const Chart& chart, const std::string& attributes) {
  Range across, up;
  if (!chart.logarithmic) up.include(0);
  for (const Series& series : chart.series) {
    for (const double rule : series.rules) across.include(rule);
    for (const Point& point : series.points) {
      across.include(point.x);
      if (const double y = height(chart, point); !std::isnan(y)) up.include(y);
    }
  }
  const Axis x(across, true, kLeft, kRight), y(up, chart.logarithmic, kBottom, kTop);

  std::string svg = fmt::format(
      R"(<svg viewBox="0 0 {0} {1}" role="img" aria-label="{2}" font-family="sans-serif" )"
      R"(font-size="11" fill="#4a525c" {3}>)"
      R"(<text x="{4}" y="18" font-size="13" font-weight="bold" fill="#1c2127">{2}</text>)",
      kChartWidth, kChartHeight, escape_markup(chart.title), attributes, kLeft);
  svg += draw_axes(chart, x, y);
  for (const Series& series : chart.series) svg += draw_series(chart, series, x, y) + '\n';
  return svg + "</svg>\n";
}

}  // namespace ritzlp::report
