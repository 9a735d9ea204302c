// Chooses between the primal and the dual form, and which of the form's longest columns link.
//
// Each choice is priced at the work of an iteration under the complete factor, by ordering its
// graph. That takes time, so the choices go in the order of a cheap guess, and one is passed over
// if the most that it could save would not soon repay its pricing.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

struct FormPlan {
  bool is_dual = false;
  Index longest_ordinary = 0;  // longer columns of the form link
  std::vector<Index> order;    // of the rows and then the linking columns, if it was priced
};

// What a standard form has beyond its matrix.
struct Slacks {
  double columns = 0;
  std::vector<char> in_row;  // whether each row has one; empty if none has
};

// Without `dual`, that form is ruled out.
// `say` gets a line for each choice that is priced against another.
FormPlan plan_form(const SparseMatrix& a, const Slacks& primal = {},
                   const std::optional<Slacks>& dual = {},
                   const std::function<void(const std::string&)>& say = {});

// What an iteration under an incomplete CCF seldom exceeds, in the primal form.
double dear_incomplete_work(const SparseMatrix& a);

// Ascending.
std::vector<Index> longer_than(const SparseMatrix& a, Index length);

}  // namespace ritzlp
