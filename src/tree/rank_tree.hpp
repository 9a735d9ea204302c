// The shape of the separator tree, which the number of ranks alone decides.
#pragma once

#include <vector>

#include "ordering/dissection.hpp"

namespace ritzlp {

class RankTree {
 public:
  struct Node {
    int first, last;  // its ranks; the first owns it
    int parent;       // -1 for the root
    int level;        // on the path of its owner, whose leaf is level 0
  };

  explicit RankTree(int ranks) : leaf_(ranks) { add(0, ranks, -1); }

  // Parents come before their children.
  int size() const { return static_cast<int>(nodes_.size()); }
  const Node& operator[](int node) const { return nodes_[node]; }
  int leaf(int rank) const { return leaf_[rank]; }

  // The lowest node above all ranks from `first` to `last`, both included.
  int above(int first, int last) const {
    int node = leaf_[first];
    while (nodes_[node].last <= last) node = nodes_[node].parent;
    return node;
  }

 private:
  // Returns the level.
  int add(int first, int last, int parent) {
    const int self = size(), middle = middle_rank(first, last);
    nodes_.push_back({first, last, parent, 0});
    if (last - first == 1) {
      leaf_[first] = self;
      return 0;
    }
    const int level = add(first, middle, self) + 1;
    add(middle, last, self);
    return nodes_[self].level = level;
  }

  std::vector<Node> nodes_;
  std::vector<int> leaf_;
};

}  // namespace ritzlp
