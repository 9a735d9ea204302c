// Free MPS, laid out in the columns of fixed MPS as far as the names allow, for the sake of readers
// that guess the layout.
#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <sstream>

#include "io/mps/mps_names.hpp"
#include "io/number.hpp"
#include "io/text/encoding.hpp"
#include "io/writers.hpp"
#include "model/hessian.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {
namespace {

struct RowRecord {
  std::string_view type;
  double rhs;
  double range = 0;
};

RowRecord describe_row(double lower, double upper) {
  lower = as_limit(lower);
  upper = as_limit(upper);
  if (lower == upper) return {"E", lower};
  // Not an N row, which readers drop.
  if (upper == kInfinity) return {"G", std::max(lower, -kWrittenInfinity)};
  if (lower == -kInfinity) return {"L", upper};
  // The reader computes the other side, which rounds least if it is the larger one.
  const bool from_lower = std::abs(lower) <= std::abs(upper);
  const double width = upper - lower;
  RowRecord record{from_lower ? "G" : "L", from_lower ? lower : upper, width};
  for (const double range : {std::nextafter(width, 0), std::nextafter(width, kInfinity), width}) {
    if (from_lower ? lower + range == upper : upper - range == lower) record.range = range;
  }
  return record;
}

void require_expressible(const std::string& path, const Model& model) {
  const auto fail = [&](const std::string& what) {
    throw InputError(fmt::format("{}: the file cannot express {}", path, what));
  };
  const auto is_huge = [](double value) { return std::abs(value) >= kInfiniteFrom; };
  const auto is_unreachable = [](double lower, double upper) {
    return lower >= kInfiniteFrom || upper <= -kInfiniteFrom;
  };
  for (Index i = 0; i < model.rows(); ++i) {
    const double lower = model.row_lower[i], upper = model.row_upper[i];
    if (lower > upper || is_unreachable(lower, upper) ||
        is_huge(describe_row(lower, upper).range)) {
      fail("the sides of row " + quote(model.row_name(i)));
    }
  }
  for (Index j = 0; j < model.columns(); ++j) {
    if (is_unreachable(model.column_lower[j], model.column_upper[j])) {
      fail("the bounds of column " + quote(model.column_name(j)));
    }
  }
  if (is_huge(model.offset) || std::ranges::any_of(model.matrix.value, is_huge) ||
      std::ranges::any_of(model.hessian.value, is_huge)) {
    fail("a constant or a matrix entry of 1e20 or more");
  }
}

// The names of the rows or of the columns: those of a list, or else the default ones.
class FieldNames {
 public:
  FieldNames(const std::vector<std::string>* given, char prefix) : given_(given), made_{prefix} {}

  // By the index in the whole model. Valid until the next call.
  std::string_view operator[](Index index) {
    if (given_ != nullptr) return (*given_)[index];
    return {made_.data(), std::to_chars(&made_[1], made_.data() + made_.size(), index).ptr};
  }

 private:
  const std::vector<std::string>* given_;
  std::array<char, 16> made_;
};

RowRecord row_record(const Model& model, Index i) {
  return describe_row(model.row_lower[i], model.row_upper[i]);
}

void write_record(TextWriter& out, std::string_view type, std::string_view first,
                  std::string_view second, double value) {
  out << type;
  write_field(out, first);
  write_field(out, second);
  out << value << '\n';
}

// Writes one part's lines.
class MpsWriter {
 public:
  // `names` may be null.
  MpsWriter(const Model& part, PartOrigin origin, const MpsNames* names)
      : part_(part),
        origin_(origin),
        rows_(names != nullptr ? &names->rows : nullptr, 'r'),
        columns_(names != nullptr ? &names->columns : nullptr, 'c'),
        objective_(names != nullptr ? names->rows.back() : "obj") {}

  std::string opening() const {
    return fmt::format("NAME          {}\n{}ROWS\n N  {}\n", as_field(part_.name),
                       part_.sense == Sense::kMaximize ? "OBJSENSE\n    MAX\n" : "", objective_);
  }

  std::string opening_of_sides() const {
    std::ostringstream text;
    TextWriter out(text);
    out << "RHS\n";
    if (part_.offset != 0) write_record(out, "    ", "rhs", objective_, -part_.offset);
    return text.str();
  }

  void write_rows(TextWriter& out) {
    for (Index i = 0; i < part_.rows(); ++i) {
      out << ' ' << row_record(part_, i).type << "  " << rows_[origin_.row + i] << '\n';
    }
  }

  void write_columns(TextWriter& out) {
    const SparseMatrix& a = part_.matrix;
    for (Index j = 0; j < part_.columns(); ++j) {
      const std::string_view name = columns_[origin_.column + j];
      if (part_.cost[j] != 0 || a.length(j) == 0) {
        write_record(out, "    ", name, objective_, part_.cost[j]);
      }
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
        write_record(out, "    ", name, rows_[a.index[p]], a.value[p]);
      }
    }
  }

  void write_sides(TextWriter& out) { write_by_row(out, "rhs", &RowRecord::rhs); }
  void write_ranges(TextWriter& out) { write_by_row(out, "range", &RowRecord::range); }

  void write_bounds(TextWriter& out) {
    for (Index j = 0; j < part_.columns(); ++j) {
      write_bounds_of(out, columns_[origin_.column + j], as_limit(part_.column_lower[j]),
                      as_limit(part_.column_upper[j]));
    }
  }

  // One triangle, by columns.
  void write_hessian(TextWriter& out) {
    for (Index j = 0; j < part_.hessian.columns(); ++j) {
      const std::string name(columns_[origin_.column + j]);
      for_each_quadratic(part_, j, [&](Index k, double entry) {
        if (k >= origin_.column + j && entry != 0)
          write_record(out, "    ", name, columns_[k], entry);
      });
    }
  }

 private:
  void write_by_row(TextWriter& out, std::string_view set, double RowRecord::*member) {
    for (Index i = 0; i < part_.rows(); ++i) {
      const double value = row_record(part_, i).*member;
      if (value != 0) write_record(out, "    ", set, rows_[origin_.row + i], value);
    }
  }

  static void write_bounds_of(TextWriter& out, std::string_view name, double lower, double upper) {
    if (lower == upper) return write_record(out, " FX ", "bound", name, lower);
    if (lower == -kInfinity) {
      out << (upper == kInfinity ? " FR " : " MI ") << "bound     " << name << '\n';
    }
    if (upper != kInfinity) write_record(out, " UP ", "bound", name, upper);
    // After UP, since a negative one resets a lower bound of zero.
    if (lower != -kInfinity && (lower != 0 || upper < 0)) {
      write_record(out, " LO ", "bound", name, lower);
    }
  }

  const Model& part_;
  PartOrigin origin_;
  FieldNames rows_, columns_;
  std::string objective_;
};

FileSections sections_of(const MpsWriter& writer, OptionalSections has) {
  const auto lines = [&writer](void (MpsWriter::*write)(TextWriter&)) {
    return [own = writer, write](TextWriter& out) mutable { (own.*write)(out); };
  };
  return {{writer.opening(), lines(&MpsWriter::write_rows)},
          {"COLUMNS\n", lines(&MpsWriter::write_columns)},
          {writer.opening_of_sides(), lines(&MpsWriter::write_sides)},
          {has.ranges ? "RANGES\n" : "", lines(&MpsWriter::write_ranges)},
          {"BOUNDS\n", lines(&MpsWriter::write_bounds)},
          {has.hessian ? "QUADOBJ\n" : "", lines(&MpsWriter::write_hessian)},
          {"ENDATA\n", nullptr}};
}

}  // namespace

bool has_ranged_rows(const Model& part) {
  for (Index i = 0; i < part.rows(); ++i) {
    if (row_record(part, i).range != 0) return true;
  }
  return false;
}

FileSections unnamed_model_sections(const std::string& path, const Model& part, PartOrigin origin,
                                    OptionalSections has) {
  require_expressible(path, part);
  return sections_of(MpsWriter(part, origin, nullptr), has);
}

void write_model(const std::string& path, const Model& model) {
  validate(model);
  require_expressible(path, model);
  if (path.ends_with(".lp") || path.ends_with(".LP")) return write_lp(path, model);
  std::optional<MpsNames> names;
  if (!model.row_names.empty() || !model.column_names.empty()) names.emplace(model);
  const MpsWriter writer(model, {}, names ? &*names : nullptr);
  write_sections(path, sections_of(writer, {has_ranged_rows(model), is_quadratic(model)}));
}

}  // namespace ritzlp
