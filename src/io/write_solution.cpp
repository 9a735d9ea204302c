#include <fmt/core.h>

#include <cmath>

#include "io/atomic_file.hpp"
#include "io/encoding.hpp"
#include "io/source.hpp"
#include "io/text_writer.hpp"
#include "model/basis_status.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {
namespace {

void require_sizes(const std::string& path, const Model& model, const Solution& solution) {
  const auto require = [&](const auto& values, Index count, const char* what) {
    if (values.empty() || std::ssize(values) == count) return;
    throw InputError(fmt::format("{}: the solution's {} has {} entries, not {}", path, what,
                                 values.size(), count));
  };
  require(solution.value, model.columns(), "value");
  require(solution.reduced_cost, model.columns(), "reduced_cost");
  require(solution.column_ray, model.columns(), "column_ray");
  require(solution.activity, model.rows(), "activity");
  require(solution.dual, model.rows(), "dual");
  require(solution.row_ray, model.rows(), "row_ray");
  require(solution.column_basis, model.columns(), "column_basis");
  require(solution.row_basis, model.rows(), "row_basis");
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

template <class NameOf>
void write_names(TextWriter& out, Index count, NameOf name_of) {
  out << "  \"name\": [";
  for (Index k = 0; k < count; ++k) {
    if (k > 0) out << ", ";
    write_string(out, name_of(k));
  }
  out << ']';
}

void write_numbers(TextWriter& out, std::string_view key, const std::vector<double>& values) {
  out << ",\n  \"" << key << "\": [";
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (k > 0) out << ", ";
    write_number(out, values[k]);
  }
  out << ']';
}

void write_statuses(TextWriter& out, const std::vector<BasisStatus>& statuses) {
  out << ",\n  \"basis\": [";
  for (std::size_t k = 0; k < statuses.size(); ++k) {
    out << (k > 0 ? ", \"" : "\"") << basis_word(statuses[k]) << '"';
  }
  out << ']';
}

void write_json(TextWriter& out, const Model& model, const Solution& solution) {
  const bool is_vertex = has_basis(solution);
  out << "{\"status\": \"" << to_string(solution.status) << "\",\n \"objective\": ";
  write_number(out, solution.objective);
  out << ",\n \"columns\": {\n";
  write_names(out, model.columns(), [&](Index j) { return model.column_name(j); });
  write_numbers(out, "value", solution.value);
  write_numbers(out, "reduced_cost", solution.reduced_cost);
  if (is_vertex) write_statuses(out, solution.column_basis);
  if (solution.status == Status::kUnbounded || !solution.column_ray.empty()) {
    write_numbers(out, "ray", solution.column_ray);
  }
  out << "},\n \"rows\": {\n";
  write_names(out, model.rows(), [&](Index i) { return model.row_name(i); });
  write_numbers(out, "activity", solution.activity);
  write_numbers(out, "dual", solution.dual);
  if (is_vertex) write_statuses(out, solution.row_basis);
  if (solution.status == Status::kInfeasible || !solution.row_ray.empty()) {
    write_numbers(out, "ray", solution.row_ray);
  }
  out << "}}\n";
}

void write_lines(TextWriter& out, const Model& model, const Solution& solution) {
  for (Index j = 0; j < std::ssize(solution.value); ++j) {
    std::string name = model.column_name(j);
    std::replace_if(name.begin(), name.end(), is_line_end, ' ');
    out << name << ' ' << solution.value[j] << '\n';
  }
}

}  // namespace

void write_solution(const std::string& path, const Model& model, const Solution& solution) {
  require_sizes(path, model, solution);
  const bool as_lines = path.ends_with(".sol") || path.ends_with(".SOL");
  write_atomically(path, [&](std::ostream& stream) {
    TextWriter out(stream);
    (as_lines ? write_lines : write_json)(out, model, solution);
  });
}

}  // namespace ritzlp
