// Maximum-volume exchanges on a batch of tableau columns T = B^-1 A_J, distributed by position.
//
// Candidate t enters at the position i with the largest |T_it| w_t / w_i if that exceeds a
// threshold, where w is the square root of theta: an entry of W. Each exchange multiplies the
// volume of the weighted basis by that entry. Later candidates are brought up to date by
// Gauss-Jordan steps on the batch alone, so B's factors are never updated.
//
// Candidates whose columns lie on one rank go first, on all ranks at once. The rest go one by one,
// heaviest first, with one reduction each and one broadcast if they enter.
#pragma once

#include <span>
#include <vector>

#include "parallel/team.hpp"

namespace ritzlp {

struct Exchanges {
  enum Fate : int { kUntried, kNonbasic, kBasic };
  std::vector<char> vacated;  // by owned position: its column left
  std::vector<int> fate;      // by candidate, on all ranks
  Index count = 0;            // on all ranks together
};

struct ExchangeRule {
  double threshold = 2;
  // Candidates that entered stay, and none may replace another column of weight `fixed_from` up.
  double fixed_from = kInfinity;
  // For each of the two stages. Later candidates stay untried.
  double most_work = kInfinity;
};

// Collective. candidate_weight falls, and is the same on all ranks. position_weight is by owned
// position.
Exchanges exchange_batch(Team& team, const SparseMatrix& tableau,
                         std::span<const double> candidate_weight,
                         std::vector<double> position_weight, const ExchangeRule& rule);

}  // namespace ritzlp
