// A batch of columns that may enter the basis, spread over the ranks by rows.
//
// A rank lists only the candidates in which it has entries. All lists keep one order, so two of
// them merge in a single pass, and no rank's work grows with the whole batch.
#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

struct Candidate {
  double weight = 0;  // the square root of its theta
  int rank = 0;       // that has the column
  Index number = 0;   // among that rank's candidates

  // The heaviest comes first.
  bool operator<(const Candidate& other) const {
    return std::tie(other.weight, rank, number) < std::tie(weight, other.rank, other.number);
  }
};

// Comes after every real one.
inline constexpr Candidate kNoCandidate{-1};

struct Batch {
  explicit Batch(Index rows = 0) { columns.rows = rows; }

  std::vector<Candidate> candidates;  // ascending
  SparseMatrix columns;               // one for each

  // Gives the entries pushed since the last call to `candidate`, if there are any.
  void close(const Candidate& candidate) {
    if (std::ssize(columns.index) == columns.nonzeros()) return;
    columns.end_column();
    candidates.push_back(candidate);
  }
};

// Calls visit(candidate, s, t) in order for each candidate of either list, with its places in the
// two lists or -1, until that returns false.
template <class Visit>
void for_each_in_either(std::span<const Candidate> first, std::span<const Candidate> second,
                        const Visit& visit) {
  for (Index s = 0, t = 0; s < std::ssize(first) || t < std::ssize(second);) {
    const Candidate& a = s < std::ssize(first) ? first[s] : kNoCandidate;
    const Candidate& b = t < std::ssize(second) ? second[t] : kNoCandidate;
    const bool in_first = !(b < a), in_second = !(a < b);
    const Index at_first = in_first ? s++ : -1, at_second = in_second ? t++ : -1;
    if (!visit(in_first ? a : b, at_first, at_second)) return;
  }
}

// Calls visit(row, value) for each entry of column t, which may be -1 for none.
template <class Visit>
void for_each_entry(const SparseMatrix& matrix, Index t, const Visit& visit) {
  if (t < 0) return;
  for (Offset p = matrix.start[t]; p < matrix.start[t + 1]; ++p) {
    visit(matrix.index[p], matrix.value[p]);
  }
}

}  // namespace ritzlp
