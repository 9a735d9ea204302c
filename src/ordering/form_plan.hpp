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
  bool is_as_guessed = false;
};

// What a standard form has beyond its matrix.
struct Slacks {
  double columns = 0;
  std::vector<char> in_row;  // whether each row has one; empty if none has
};

// The choice that is likely to win. It refers to its planner.
struct FormGuess {
  const SparseMatrix* a;  // of that form, without its slacks
  const Slacks* slacks;
  Index longest_ordinary;
};

class FormPlanner {
 public:
  // Makes the cheap guesses, and refers to `a`. Without `dual`, that form is ruled out.
  explicit FormPlanner(const SparseMatrix& a, Slacks primal = {}, std::optional<Slacks> dual = {});
  FormPlanner(const FormPlanner&) = delete;
  FormPlanner& operator=(const FormPlanner&) = delete;
  ~FormPlanner();

  FormGuess guess() const;
  // If not, plan() takes no time.
  bool has_rivals() const;
  // Can be called once. `say` gets a line for each choice that is priced against another.
  FormPlan plan(const std::function<void(const std::string&)>& say = {});

  struct Choice;

 private:
  Slacks primal_;
  std::optional<Slacks> dual_;
  std::optional<SparseMatrix> transposed_;
  std::vector<Choice> choices_;
};

// What an iteration under an incomplete CCF seldom exceeds, in the primal form.
double dear_incomplete_work(const SparseMatrix& a);

// Ascending.
std::vector<Index> longer_than(const SparseMatrix& a, Index length);

}  // namespace ritzlp
