#include <cmath>

#include "report/log.hpp"
#include "report/page.hpp"
#include "report/text.hpp"
#include "ritzlp/error.hpp"
#include "support/catch.hpp"

namespace ritzlp::report {
namespace {

int occurrences(const std::string& text, const std::string& part) {
  int count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) {
    ++count;
  }
  return count;
}

// Five iterations: more fill from the third, splitting from the fourth, no Ritz values in the
// first.
Run sample_run() {
  Run run{"1.2.3", {"a.mps", "a", Sense::kMaximize, 3, 4, 5}, Options::paper(), {}, 2.0};
  Result& result = run.result;
  result.solution.status = Status::kOptimal;
  result.solution.objective = 0.1 + 0.2;
  result.switch_iteration = 4;
  result.phases = {{"read", 0.5}, {"cg", 1.5}};
  result.ranks = {{1, 2, 3, 300, 5, 6, 7, 8}, {1, 2, 3, 100, 5, 6, 7, 9}};
  for (int k = 1; k <= 5; ++k) {
    IterationRecord& record = result.iterations.emplace_back();
    record.iteration = k;
    record.mu = record.primal_residual = std::pow(0.1, k);
    record.preconditioner = k < 4 ? Preconditioner::kCcf : Preconditioner::kSplitting;
    record.eta = k < 3 ? 5 : 15;
    record.cg_iterations = 10 * k;
    if (k > 1) record.ritz = Spectrum{0.5, 100.0 * k};
    if (k == 3) record.note = "kappa > 1e5: switching";
  }
  return run;
}

std::string log_of(const Run& run, bool quiet) {
  std::FILE* file = std::tmpfile();
  REQUIRE(file);
  Log log(file, quiet);
  log.model(run.model);
  for (const IterationRecord& record : run.result.iterations) log.iteration(record, 0.0);
  log.verdict(run.result);
  log.phases(run);
  std::string text(std::ftell(file), '\0');
  std::rewind(file);
  text.resize(std::fread(text.data(), 1, text.size(), file));
  std::fclose(file);
  return text;
}

TEST_CASE("a record reads back exactly") {
  const Run run = sample_run();
  const Run copy = from_json(to_json(run), "record");
  CHECK(to_json(copy) == to_json(run));
  CHECK(copy.result.solution.objective == run.result.solution.objective);
  CHECK(copy.options.time_limit == kInfinity);
  CHECK(copy.model.sense == Sense::kMaximize);
  CHECK(copy.result.switch_iteration == 4);
  CHECK_FALSE(copy.result.resumed_from);
  CHECK_FALSE(copy.result.iterations.at(0).ritz);
  CHECK(copy.result.iterations.at(3).preconditioner == Preconditioner::kSplitting);
  CHECK(occurrences(to_json(run), "\"kappa\": null") == 1);
  CHECK(occurrences(to_json(run), "\"kappa\": 400.0") == 1);
}

TEST_CASE("a record survives stray bytes and numbers that are not finite") {
  Run run = sample_run();
  run.model.file = "caf\xe9\"\n";
  run.result.gap = kInfinity;
  const Run copy = from_json(to_json(run), "record");
  CHECK(copy.model.file == "caf\xef\xbf\xbd\"\n");
  CHECK(std::isnan(copy.result.gap));
}

TEST_CASE("what is no record is refused") {
  for (const char* text :
       {"", "[]", "{\"status\": \"optimal\"}", R"({"status": "fine", "iterations": []})",
        R"({"status": "optimal", "iterations": [{"mu": "small"}]})"}) {
    CHECK_THROWS_AS(from_json(text, "record"), InputError);
  }
}

TEST_CASE("the log has one heading, a line an iteration, the notes and the verdict") {
  Run run = sample_run();
  const std::string log = log_of(run, false);
  CHECK(occurrences(log, "Maximizing a: 3 rows") == 1);
  CHECK(occurrences(log, "primal objective") == 1);
  CHECK(occurrences(log, " ccf ") == 3);
  CHECK(occurrences(log, "kappa > 1e5: switching\n") == 1);
  CHECK(occurrences(log, "splitting from 4") == 1);
  CHECK(occurrences(log, "75.0%") == 1);
  CHECK(log_of(run, true) == "Status: optimal, objective 0.3\n");
  run.result.solution.status = Status::kTimeLimit;
  CHECK(log_of(run, true) == "Status: time_limit, objective 0.3 (not optimal)\n");
  run.result.solution.status = Status::kInfeasible;
  CHECK(log_of(run, true) == "Status: infeasible\n");
}

TEST_CASE("printable() keeps characters and replaces everything else") {
  const std::string mark = "\xef\xbf\xbd";
  CHECK(printable("κ ≤ 😀") == "κ ≤ 😀");
  CHECK(printable("\x1b[2J\n") == mark + "[2J" + mark);
  CHECK(printable("\xc0\xbc") == mark + mark);  // an overlong '<'
  CHECK(printable("\xe2\x89") == mark + mark);  // cut off
  CHECK(escape_markup("<a b=\"'&\">") == "&#60;a b=&#34;&#39;&#38;&#34;&#62;");
}

TEST_CASE("charts mark the switch and the change of fill, for each run") {
  const std::vector<LabelledRun> runs = {{"one", sample_run()}, {"two", sample_run()}};
  const Chart kappa = spectrum_charts(runs).front();
  REQUIRE(kappa.series.size() == 2);
  CHECK(kappa.series[0].colour != kappa.series[1].colour);
  CHECK(kappa.series[1].rules == std::vector<double>{4});
  for (const Point& point : kappa.series[1].points) CHECK(point.ringed == (point.x == 3));
  const std::string svg = to_svg(kappa);
  CHECK(occurrences(svg, "<circle") == 8);
  CHECK(occurrences(svg, "class=\"switch\"") == 2);
  CHECK(occurrences(to_page(runs), "1.50× the mean work") == 2);
}

TEST_CASE("charts leave out what their axes cannot show") {
  for (const bool logarithmic : {false, true}) {
    for (const double y : {0.0, -1.0, 5e-324, 1e300, 1.7e308, kInfinity, std::nan("")}) {
      const std::string svg = to_svg({"t", "x", logarithmic, {{"red", {{1, y}, {1, -y}}, {}}}});
      CAPTURE(svg);
      CHECK(occurrences(svg, "nan") + occurrences(svg, "inf") == 0);
    }
  }
}

TEST_CASE("no text of a record becomes markup") {
  const std::string hostile = "\"><script>";
  Run run = sample_run();
  run.version = run.model.name = run.result.phases[0].name = hostile;
  run.result.iterations[0].note = hostile;
  const std::vector<LabelledRun> runs = {{hostile, run}};
  for (const std::string& output : {to_page(runs), to_figure(runs)}) {
    CHECK(occurrences(output, "<script") == 0);
    CHECK(occurrences(output, escape_markup(hostile)) > 0);
  }
}

}  // namespace
}  // namespace ritzlp::report
