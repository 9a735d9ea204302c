// Which supernodes of the complete factor are eliminated by several ranks, and how they are dealt.
//
// A supernode's *front* is a dense lower triangle: its own columns, and to their right the update
// that they leave for later ones. It is cut into blocks of columns, which go to the ranks in turn.
#pragma once

#include <vector>

#include "comm/ring.hpp"
#include "precond/complete/supernodes.hpp"

namespace ritzlp {

// The columns [first, first + width) of a front. Each stores the front's last `height` rows, which
// may begin above the diagonal.
struct FrontBlock {
  Index first, width, height;
  Offset size() const { return Offset{width} * height; }
};

// What the helpers know of a front between factorizations. The first rank owns it.
struct FrontDuty {
  RankRange ranks;
  Offset room = 0;  // the numbers of work space for a rank: its own blocks, and two more
  double work = 0;  // in counted operations, along the longest path
};

struct FrontPlan {
  Index from = 0, to = 0;  // the owner's panels
  std::vector<FrontBlock> blocks;
  FrontDuty duty;
  double saving = 0;  // against the owner's working alone
};

// Deals the panels [from, to) of one supernode to `ranks`, in blocks of at most `width` columns.
// Ranks that would get no block are left out.
FrontPlan deal_front(const Panels& panels, Index from, Index to, RankRange ranks, Index width);

// The supernodes among the panels [from, to) that some of `ranks` eliminate faster together.
std::vector<FrontPlan> fronts_worth_sharing(const Panels& panels, Index from, Index to,
                                            RankRange ranks);

}  // namespace ritzlp
