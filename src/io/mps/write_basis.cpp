// The MPS basis format starts from the basis of all rows, with each column at its lower bound, and
// lists the differences. XU and XL make a column basic in place of a row, whose activity is then at
// its upper or lower side. UL moves a column to its upper bound.
#include <fmt/core.h>

#include <algorithm>

#include "io/mps/mps_names.hpp"
#include "io/text/atomic_file.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {
namespace {

void require_basis(const std::string& path, const Model& model, const Solution& solution) {
  if (std::ssize(solution.column_basis) != model.columns() ||
      std::ssize(solution.row_basis) != model.rows()) {
    throw InputError(path + ": the solution has no basis of this model; solve with crossover");
  }
  const auto basic = std::ranges::count(solution.column_basis, BasisStatus::kBasic) +
                     std::ranges::count(solution.row_basis, BasisStatus::kBasic);
  if (basic != model.rows()) {
    throw InputError(
        fmt::format("{}: the basis has {} members for {} rows", path, basic, model.rows()));
  }
}

}  // namespace

void write_basis(const std::string& path, const Model& model, const Solution& solution) {
  require_basis(path, model, solution);
  const MpsNames names = basis_names(model);
  write_atomically(path, [&](std::ostream& stream) {
    TextWriter out(stream);
    out << "NAME          " << as_field(model.name) << '\n';
    Index row = 0;
    for (Index j = 0; j < model.columns(); ++j) {
      if (solution.column_basis[j] == BasisStatus::kBasic) {
        while (solution.row_basis[row] == BasisStatus::kBasic) ++row;
        out << (solution.row_basis[row] == BasisStatus::kUpper ? " XU " : " XL ");
        write_field(out, names.columns[j]);
        out << names.rows[row++] << '\n';
      } else if (solution.column_basis[j] == BasisStatus::kUpper) {
        out << " UL ";
        write_field(out, names.columns[j]);
        // The format ignores this field, but Clp skips a record that lacks it.
        out << "_dummy_\n";
      }
    }
    out << "ENDATA\n";
  });
}

}  // namespace ritzlp
