// Free MPS, laid out in the columns of fixed MPS as far as the names allow, for the sake of readers
// that guess the layout.
#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "io/atomic_file.hpp"
#include "io/encoding.hpp"
#include "io/mps_names.hpp"
#include "io/number.hpp"
#include "io/text_writer.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {
namespace {

constexpr double kWrittenInfinity = 1e30;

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
    throw InputError(fmt::format("{}: MPS cannot express {}", path, what));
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
  const std::vector<double>& entries = model.matrix.value;
  if (is_huge(model.offset) || std::any_of(model.cost.begin(), model.cost.end(), is_huge) ||
      std::any_of(entries.begin(), entries.end(), is_huge)) {
    fail("a coefficient of 1e20 or more");
  }
}

class MpsWriter {
 public:
  MpsWriter(const Model& model, std::ostream& stream)
      : model_(model), out_(stream), names_(model) {}

  void write() {
    out_ << "NAME          " << as_field(model_.name) << '\n';
    if (model_.sense == Sense::kMaximize) out_ << "OBJSENSE\n    MAX\n";
    out_ << "ROWS\n N  " << names_.rows.back() << '\n';
    for (Index i = 0; i < model_.rows(); ++i) {
      out_ << ' ' << row(i).type << "  " << names_.rows[i] << '\n';
    }
    write_columns();
    write_sides();
    out_ << "BOUNDS\n";
    for (Index j = 0; j < model_.columns(); ++j) write_bounds(j);
    out_ << "ENDATA\n";
  }

 private:
  RowRecord row(Index i) const { return describe_row(model_.row_lower[i], model_.row_upper[i]); }

  void write_record(std::string_view type, std::string_view first, std::string_view second,
                    double value) {
    out_ << type;
    write_field(out_, first);
    write_field(out_, second);
    out_ << value << '\n';
  }

  void write_columns() {
    const SparseMatrix& a = model_.matrix;
    out_ << "COLUMNS\n";
    for (Index j = 0; j < model_.columns(); ++j) {
      if (model_.cost[j] != 0 || a.length(j) == 0) {
        write_record("    ", names_.columns[j], names_.rows.back(), model_.cost[j]);
      }
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
        write_record("    ", names_.columns[j], names_.rows[a.index[p]], a.value[p]);
      }
    }
  }

  void write_sides() {
    out_ << "RHS\n";
    if (model_.offset != 0) write_record("    ", "rhs", names_.rows.back(), -model_.offset);
    for (Index i = 0; i < model_.rows(); ++i) {
      if (const double rhs = row(i).rhs; rhs != 0) write_record("    ", "rhs", names_.rows[i], rhs);
    }
    std::string_view header = "RANGES\n";
    for (Index i = 0; i < model_.rows(); ++i) {
      const double range = row(i).range;
      if (range == 0) continue;
      out_ << std::exchange(header, "");
      write_record("    ", "range", names_.rows[i], range);
    }
  }

  void write_bounds(Index j) {
    const double lower = as_limit(model_.column_lower[j]), upper = as_limit(model_.column_upper[j]);
    if (lower == upper) return write_record(" FX ", "bound", names_.columns[j], lower);
    if (lower == -kInfinity) {
      out_ << (upper == kInfinity ? " FR " : " MI ") << "bound     " << names_.columns[j] << '\n';
    }
    if (upper != kInfinity) write_record(" UP ", "bound", names_.columns[j], upper);
    // After UP, since a negative one resets a lower bound of zero.
    if (lower != -kInfinity && (lower != 0 || upper < 0)) {
      write_record(" LO ", "bound", names_.columns[j], lower);
    }
  }

  const Model& model_;
  TextWriter out_;
  MpsNames names_;
};

}  // namespace

void write_model(const std::string& path, const Model& model) {
  validate(model);
  require_expressible(path, model);
  write_atomically(path, [&](std::ostream& stream) { MpsWriter(model, stream).write(); });
}

}  // namespace ritzlp
