// The reductions. Each lives in rules/, beside its inverse, and may throw NoOptimum.
//
// A rule that returns a bool tells whether it removed the row or column that it was given.
#pragma once

#include <optional>

#include "presolve/problem.hpp"

namespace ritzlp::reduction {

// Rules for one row, in the order in which they are tried.
bool remove_forcing_row(Problem& problem, Index i);
bool remove_redundant_row(Problem& problem, Index i);
bool remove_singleton_row(Problem& problem, Index i);
bool remove_doubleton_equation(Problem& problem, Index i);
// Queues the columns that the row may have made implied free.
void find_implied_free(Problem& problem, Index i);

// Rules for one column.
bool remove_fixed_column(Problem& problem, Index j);
bool fix_unlocked_column(Problem& problem, Index j);
// `fill_limit` is the most by which the nonzeros may grow. If that is the only obstacle, returns
// the limit that would do.
std::optional<Offset> substitute_implied_free(Problem& problem, Index j, Offset fill_limit);

// Rules that sweep the whole model.
void remove_implied_rows(Problem& problem);
void merge_parallel_rows(Problem& problem);
void merge_parallel_columns(Problem& problem);
void fix_dominated_columns(Problem& problem);
void sparsify_with_equations(Problem& problem);
void absorb_slack_columns(Problem& problem);
void drop_implied_bounds(Problem& problem);

// Steps that several rules share.
void fix_column(Problem& problem, Index j, double value);
// Whether substituting with entry (i, j), which is `pivot`, keeps the numbers in range.
bool is_stable_pivot(Problem& problem, Index i, Index j, double pivot);
// Solves row i for column j, whose bounds must be implied, and removes the row.
void substitute(Problem& problem, Index i, Index j, double pivot);

}  // namespace ritzlp::reduction
