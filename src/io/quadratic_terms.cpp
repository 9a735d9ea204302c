#include "io/quadratic_terms.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "io/number.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

// What is wrong with the terms of one place, and on which line. The column that a line names first
// reports it, so the message is the same wherever the other column is kept.
std::optional<std::pair<Line, std::string_view>> find_fault(std::span<const QuadraticTerm> terms,
                                                            bool is_square) {
  const QuadraticTerm& first = terms.front();
  if (first.rule == PairRule::kAdded) return std::nullopt;
  const bool is_pair = first.rule == PairRule::kTwice && !is_square;
  for (std::size_t k = 1; k < terms.size(); ++k) {
    if (terms[k].is_mirror) continue;
    if (!is_pair || k > 1 || !first.is_mirror || terms[k].rule != first.rule) {
      return {
          {terms[k].line, is_pair || is_square
                              ? "has a duplicate entry in Q"
                              : "has a duplicate entry in Q; this section lists each pair once, "
                                "and QMATRIX lists both triangles"}};
    }
    if (terms[k].value != first.value) {
      return {{terms[k].line, "has an entry in QMATRIX that differs from its mirror image"}};
    }
  }
  if (!is_pair || terms.size() > 1 || first.is_mirror) return std::nullopt;
  return {{first.line,
           "has an entry in QMATRIX without its mirror image; QUADOBJ lists only one triangle"}};
}

}  // namespace

void add_quadratic_term(QuadraticTerm term, std::vector<QuadraticTerm>& terms) {
  const bool is_square = term.column == term.row;
  if (term.rule == PairRule::kAdded && !is_square) term.value /= 2;
  terms.push_back(term);
  if (!is_square) terms.push_back({term.row, term.column, term.value, term.line, term.rule, true});
}

SparseMatrix assemble_hessian(std::vector<QuadraticTerm> terms,
                              const std::vector<std::string>& names,
                              const std::function<void(Line, const std::string&)>& fail,
                              Index first_column) {
  const auto place = [](const QuadraticTerm& term) { return std::pair(term.column, term.row); };
  std::ranges::stable_sort(terms, {}, place);
  SparseMatrix q;
  for (auto first = terms.begin(); first != terms.end();) {
    const auto last = std::find_if(first, terms.end(), [&](const QuadraticTerm& term) {
      return place(term) != place(*first);
    });
    if (const auto fault = find_fault({first, last}, first_column + first->column == first->row)) {
      fail(fault->first,
           "column " + quote(names[first->column]) + " " + std::string(fault->second));
    }
    double value = first->value;
    for (auto term = first + 1; term != last && term->rule == PairRule::kAdded; ++term) {
      value += term->value;
    }
    while (q.columns() < first->column) q.end_column();
    if (value != 0) q.push(first->row, value);
    first = last;
  }
  while (q.columns() < std::ssize(names) && !q.index.empty()) q.end_column();
  return q.index.empty() ? SparseMatrix{} : q;
}

SparseMatrix assemble_hessian(std::vector<QuadraticTerm> terms,
                              const std::vector<std::string>& names, const Source& source) {
  std::optional<std::pair<Line, std::string>> fault;
  SparseMatrix q =
      assemble_hessian(std::move(terms), names, [&](Line line, const std::string& cause) {
        if (!fault || line < fault->first) fault = {line, cause};
      });
  if (fault) throw InputError(message_at(source.path(), fault->first, fault->second));
  return q;
}

}  // namespace ritzlp
