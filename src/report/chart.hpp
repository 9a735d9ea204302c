// Line charts in SVG. They need no script or style sheet, so they also stand alone as images.
#pragma once

#include <string>
#include <vector>

namespace ritzlp::report {

inline constexpr int kChartWidth = 480, kChartHeight = 280;

struct Point {
  double x = 0.0, y = 0.0;  // a y that the axis cannot show breaks the line
  bool ringed = false;
};

struct Series {
  std::string colour;
  std::vector<Point> points;
  std::vector<double> rules;  // x of dashed vertical lines
};

// x counts iterations or ranks, so its ticks are whole numbers. The texts are escaped here.
struct Chart {
  std::string title, x_label;
  bool logarithmic = false;
  std::vector<Series> series;
};

// An <svg> element. `attributes` is markup, added to its opening tag.
std::string to_svg(const Chart& chart, const std::string& attributes = {});

}  // namespace ritzlp::report
