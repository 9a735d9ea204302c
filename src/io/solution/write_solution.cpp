#include <fmt/core.h>

#include <cmath>
#include <sstream>
#include <utility>

#include "io/text/encoding.hpp"
#include "io/text/source.hpp"
#include "io/writers.hpp"
#include "model/basis_status.hpp"
#include "model/validate.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {
namespace {

using enum SolutionArray;

void require_sizes(const std::string& path, const Model& part, const Solution& solution,
                   const SolutionOutline& outline) {
  for_each_array(solution, [&](SolutionArray array, const auto& values, const char* what) {
    const Index count = is_by_row(array) ? part.rows() : part.columns();
    if (!outline.has(array) || std::ssize(values) == count) return;
    throw InputError(fmt::format("{}: the solution's {}.{} has {} entries, not {}", path,
                                 is_by_row(array) ? "rows" : "columns", what, values.size(),
                                 count));
  });
}

void write_string(TextWriter& out, std::string_view text) {
  out << '"';
  for (const char c : to_valid_utf8(text)) {
    if (c == '"' || c == '\\') {
      out << '\\' << c;
    } else if (c == ' ' || is_visible(c)) {
      out << c;
    } else {
      out << fmt::format("\\u{:04x}", static_cast<int>(c));
    }
  }
  out << '"';
}

void write_number(TextWriter& out, double value) {
  if (std::isfinite(value)) {
    out << value;
  } else {
    out << "null";
  }
}

void write_item(TextWriter& out, double value) { write_number(out, value); }
void write_item(TextWriter& out, BasisStatus status) { out << '"' << basis_word(status) << '"'; }
void write_item(TextWriter& out, Sides sides) { out << static_cast<double>(sides); }

// The file may have an array that is empty, as in a model without rows.
bool is_written(SolutionArray array, const SolutionOutline& outline) {
  const auto either = [&](SolutionArray one, SolutionArray other) {
    return outline.has(one) || outline.has(other);
  };
  if (array == kColumnBasis || array == kRowBasis) return either(kColumnBasis, kRowBasis);
  if (array == kColumnIis || array == kRowIis) return either(kColumnIis, kRowIis);
  if (array == kColumnRay) return outline.has(array) || outline.status == Status::kUnbounded;
  if (array == kRowRay) return outline.has(array) || outline.status == Status::kInfeasible;
  const bool is_range =
      array == kCostLower || array == kCostUpper || array == kSideLower || array == kSideUpper;
  return !is_range || either(kCostLower, kSideLower);
}

// A part's rows or its columns.
struct Group {
  std::string name(Index k) const {
    return names->empty() ? default_name(prefix, first + k) : (*names)[k];
  }

  const std::vector<std::string>* names;
  char prefix;
  Index first, count;
};

class JsonSections {
 public:
  explicit JsonSections(std::string opening) : pending_(std::move(opening)) {}

  void open_group(std::string_view key, const Group& group) {
    first_ = group.first;
    add_array(fmt::format(",\n \"{}\": {{\n  \"name\": [", key), group.count,
              [group](TextWriter& out, Index k) { write_string(out, group.name(k)); });
  }
  void add(std::string_view key, const auto& values) {
    add_array(fmt::format(",\n  \"{}\": [", key), std::ssize(values),
              [&values](TextWriter& out, Index k) { write_item(out, values[k]); });
  }

  void close_group() { pending_ += '}'; }

  FileSections finish() {
    sections_.push_back({pending_ + "}\n", nullptr});
    return std::move(sections_);
  }

 private:
  void add_array(const std::string& opening, Offset count, const auto& write_one) {
    const auto write_items = [first = first_, count, write_one](TextWriter& out) {
      for (Index k = 0; k < count; ++k) {
        if (first + k > 0) out << ", ";
        write_one(out, k);
      }
    };
    sections_.push_back({std::exchange(pending_, std::string("]")) + opening, write_items});
  }

  FileSections sections_;
  std::string pending_;  // the start of the next heading
  Index first_ = 0;
};

FileSections json_sections(const Group& columns, const Group& rows, const Solution& solution,
                           const SolutionOutline& outline) {
  std::ostringstream opening;
  TextWriter out(opening);
  out << "{\"status\": \"" << to_string(outline.status) << "\",\n \"objective\": ";
  write_number(out, outline.objective);
  JsonSections json(opening.str());
  for (const bool by_row : {false, true}) {
    json.open_group(by_row ? "rows" : "columns", by_row ? rows : columns);
    for_each_array(solution, [&](SolutionArray array, const auto& values, const char* key) {
      if (is_by_row(array) == by_row && is_written(array, outline)) json.add(key, values);
    });
    json.close_group();
  }
  return json.finish();
}

void write_lines(TextWriter& out, const Group& columns, const Solution& solution) {
  for (Index j = 0; j < std::ssize(solution.value); ++j) {
    std::string name = columns.name(j);
    std::replace_if(name.begin(), name.end(), is_line_end, ' ');
    out << name << ' ' << solution.value[j] << '\n';
  }
}

}  // namespace

SolutionOutline SolutionOutline::of(const Solution& solution) {
  SolutionOutline outline{solution.status, solution.objective, {}};
  for_each_array(solution, [&](SolutionArray array, const auto& values, const char* /*what*/) {
    outline.given[static_cast<int>(array)] = !values.empty();
  });
  return outline;
}

FileSections solution_sections(const std::string& path, const Model& part, const Solution& solution,
                               const SolutionOutline& outline, PartOrigin origin) {
  require_sizes(path, part, solution, outline);
  const Group columns{&part.column_names, 'c', origin.column, part.columns()};
  const Group rows{&part.row_names, 'r', origin.row, part.rows()};
  if (!path.ends_with(".sol") && !path.ends_with(".SOL")) {
    return json_sections(columns, rows, solution, outline);
  }
  return {{"", [columns, &solution](TextWriter& out) { write_lines(out, columns, solution); }}};
}

void write_solution(const std::string& path, const Model& model, const Solution& solution) {
  write_sections(path, solution_sections(path, model, solution, SolutionOutline::of(solution), {}));
}

}  // namespace ritzlp
