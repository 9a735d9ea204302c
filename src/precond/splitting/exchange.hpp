// Maximum-volume exchanges on a batch of tableau columns T = B^-1 A_J, distributed by position.
//
// Candidate t enters at the position i with the largest |T_it| w_t / w_i if that exceeds a
// threshold, where w is the square root of theta: an entry of W. Each exchange multiplies the
// volume of the weighted basis by that entry. Later candidates are brought up to date by
// Gauss-Jordan steps on the batch alone, so B's factors are never updated.
//
// Those steps are exact on any set of rows that includes the pivots, so the rows in which no
// candidate comes near the threshold are left out, as are the candidates that do so in no row. A
// candidate is then tried at the lowest node of the tree that has all its rows below it. Nodes side
// by side share no row, and work at once. Each passes on to its parent what it could not try, so
// the number of messages does not depend on the size of the batch.
#pragma once

#include <vector>

#include "precond/splitting/batch.hpp"
#include "tree/row_tree.hpp"

namespace ritzlp {

struct Exchanges {
  enum Fate : char { kUntried, kNonbasic, kBasic };
  std::vector<char> vacated;  // by owned position: its column left
  std::vector<Fate> fate;     // of this rank's candidates, by number
  Index count = 0;            // on all ranks together
};

struct ExchangeRule {
  double threshold = 2;
  // Candidates that entered stay, and none may replace another column of weight `fixed_from` up.
  double fixed_from = kInfinity;
  // For each node. Later candidates stay untried.
  double most_work = kInfinity;
};

// Collective. `tableau` and `position_weight` go by owned position. This rank's candidates have the
// numbers below `candidates`.
Exchanges exchange_batch(const RowTree& tree, Batch tableau, Index candidates,
                         std::span<const double> position_weight, const ExchangeRule& rule);

}  // namespace ritzlp
