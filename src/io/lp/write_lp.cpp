// CPLEX LP, with the names cut down to what all of its readers take.
#include <fmt/core.h>

#include <cctype>
#include <cmath>

#include "io/lp/lp_sections.hpp"
#include "io/mps/mps_names.hpp"
#include "io/name_table.hpp"
#include "io/number.hpp"
#include "io/text/atomic_file.hpp"
#include "io/writers.hpp"
#include "model/hessian.hpp"
#include "model/matrix.hpp"

namespace ritzlp {
namespace {

std::string as_lp_name(std::string name) {
  name = as_field(std::move(name));
  for (char& c : name) {
    if (c == '[' || c == ']') c = c == '[' ? '(' : ')';
    if (std::string_view("+-*/^<>=:\\").find(c) != std::string_view::npos) c = '_';
  }
  if (name.empty()) return name;
  const bool opens_badly = std::isalpha(static_cast<unsigned char>(name.front())) == 0 &&
                           std::string_view("_!#$%&?@").find(name.front()) == name.npos;
  // Some readers take any word that opens like these for a number.
  const bool is_reserved = lp::section_of(name) ||
                           is_any_keyword(std::string_view(name).substr(0, 3), {"INF", "NAN"}) ||
                           is_any_keyword(name, {"FREE", "SUBJECT", "SUCH", "LAZY", "USER"});
  return opens_badly || is_reserved ? '_' + name : name;
}

std::vector<std::string> lp_names(const std::vector<std::string>& given, Index count, char prefix) {
  std::vector<std::string> names(count);
  std::ranges::transform(given, names.begin(), as_lp_name);
  make_names_unique(names, [prefix](Index k) { return fmt::format("{}{}", prefix, k); });
  return names;
}

class LpWriter {
 public:
  LpWriter(const Model& model, std::ostream& stream)
      : model_(model),
        out_(stream),
        rows_(lp_names(model.row_names, model.rows(), 'r')),
        columns_(lp_names(model.column_names, model.columns(), 'c')) {}

  void write() {
    write_objective();
    out_ << "\nSubject To\n";
    const SparseMatrix by_rows = transpose(model_.matrix);
    for (Index i = 0; i < model_.rows(); ++i) write_row(i, by_rows);
    out_ << "Bounds\n";
    for (Index j = 0; j < model_.columns(); ++j) write_bounds(j);
    out_ << "End\n";
  }

 private:
  void write_factor(double factor) {
    constexpr int kTermsALine = 4;
    if (terms_ > 0 && terms_ % kTermsALine == 0) out_ << "\n  ";
    ++terms_;
    out_ << (factor < 0 ? " - " : " + ") << std::abs(factor);
  }

  void write_term(double factor, Index j) {
    write_factor(factor);
    out_ << ' ' << columns_[j];
  }

  // Every column is named here, since readers order them by their first appearance.
  void write_objective() {
    out_ << (model_.sense == Sense::kMaximize ? "Maximize\n" : "Minimize\n");
    for (Index j = 0; j < model_.columns(); ++j) write_term(model_.cost[j], j);
    if (is_quadratic(model_)) write_hessian();
    if (model_.offset != 0) write_factor(model_.offset);
  }

  void write_hessian() {
    out_ << "\n + [";
    for (Index j = 0; j < model_.columns(); ++j) {
      for_each_quadratic(model_, j, [&](Index k, double entry) {
        if (k < j) return;
        write_term(k == j ? entry : 2 * entry, j);
        k == j ? out_ << " ^ 2" : out_ << " * " << columns_[k];
      });
    }
    out_ << " ] / 2";
  }

  void write_row(Index i, const SparseMatrix& by_rows) {
    const double lower = as_limit(model_.row_lower[i]), upper = as_limit(model_.row_upper[i]);
    out_ << ' ' << rows_[i] << ':';
    if (lower != upper && std::isfinite(upper - lower)) out_ << ' ' << lower << " <=";
    terms_ = 0;
    for (Offset p = by_rows.start[i]; p < by_rows.start[i + 1]; ++p) {
      write_term(by_rows.value[p], by_rows.index[p]);
    }
    if (by_rows.length(i) == 0) model_.columns() > 0 ? write_term(0, 0) : write_factor(0);
    if (std::isfinite(upper)) {
      out_ << (lower == upper ? " = " : " <= ") << upper << '\n';
    } else {
      out_ << " >= " << std::max(lower, -kWrittenInfinity) << '\n';
    }
  }

  void write_bounds(Index j) {
    const double lower = as_limit(model_.column_lower[j]), upper = as_limit(model_.column_upper[j]);
    if (lower == 0 && upper == kInfinity) return;
    if (lower == -kInfinity && upper == kInfinity) {
      out_ << ' ' << columns_[j] << " free\n";
    } else if (upper == kInfinity) {
      out_ << ' ' << columns_[j] << " >= " << lower << '\n';
    } else {
      out_ << ' ' << lower << " <= " << columns_[j] << " <= " << upper << '\n';
    }
  }

  const Model& model_;
  TextWriter out_;
  std::vector<std::string> rows_, columns_;
  std::int64_t terms_ = 0;  // of the present sum
};

}  // namespace

void use_lp_names(Model& model) {
  model.row_names = lp_names(model.row_names, model.rows(), 'r');
  model.column_names = lp_names(model.column_names, model.columns(), 'c');
}

void write_lp(const std::string& path, const Model& model) {
  write_atomically(path, [&](std::ostream& stream) { LpWriter(model, stream).write(); });
}

}  // namespace ritzlp
