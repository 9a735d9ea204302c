// The conservation equations of a network sum to zero, so one of them follows from the others.
//
// An equation that has a column to itself is in no such sum, and is set aside. Columns that join
// just two of the rest fix the ratio of their multipliers, which gives one candidate sum for each
// connected part. Other dependencies would take a factorization to find, and stay.
//
// No inverse is needed: the dual of a removed row is zero.
#include "presolve/rules.hpp"

namespace ritzlp::reduction {
namespace {

// The removed row collects the residuals of the others, divided by its multiplier. So that is at
// least this share of the largest.
constexpr double kMultiplierShare = 0.5;

// A row's multiplier is `factor` times that of its parent. A root stands for its part.
struct Node {
  Index parent;
  double factor;
};

struct Part {
  double side = 0, side_size = 0, largest_multiplier = 0;
  Index longest = -1;
};

class Equations {
 public:
  explicit Equations(const Problem& problem)
      : problem_(problem), a_(problem.matrix()), open_(problem.rows()), nodes_(problem.rows()) {
    for (Index i = 0; i < a_.rows(); ++i) {
      open_[i] = !problem.row_removed(i) && problem.row(i).sides.is_point();
      nodes_[i] = {i, 1};
    }
    set_aside_independent();
    join_rows();
  }

  // One row of each part whose sum vanishes: the longest, which saves the most nonzeros. Sides that
  // do not agree are left for the solver to prove infeasible.
  std::vector<Index> dependent_rows() const {
    const std::vector<bool> vanishes = vanishing_parts();
    std::vector<Index> members, number(a_.rows(), -1);
    std::vector<Part> parts;
    for (Index i = 0; i < a_.rows(); ++i) {
      const auto [root, multiplier] = nodes_[i];
      if (!open_[i] || !vanishes[root]) continue;
      members.push_back(i);
      if (number[root] < 0) {
        number[root] = static_cast<Index>(parts.size());
        parts.emplace_back();
      }
      Part& part = parts[number[root]];
      part.side += multiplier * problem_.row(i).sides.lower;
      part.side_size += std::abs(multiplier * problem_.row(i).sides.lower);
      part.largest_multiplier = std::max(part.largest_multiplier, std::abs(multiplier));
    }
    for (const Index i : members) {
      Part& part = parts[number[nodes_[i].parent]];
      if (std::abs(nodes_[i].factor) < kMultiplierShare * part.largest_multiplier) continue;
      if (part.longest < 0 || a_.row_length(i) > a_.row_length(part.longest)) part.longest = i;
    }
    std::vector<Index> dependent;
    for (const Part& part : parts) {
      if (std::isfinite(part.side) && std::abs(part.side) <= kRounding * part.side_size) {
        dependent.push_back(part.longest);
      }
    }
    return dependent;
  }

 private:
  void set_aside_independent() {
    LargeArray<Index> degree(a_.columns(), 0);  // entries in open rows
    std::vector<Index> lonely;
    for (Index j = 0; j < a_.columns(); ++j) {
      for (const Link& link : a_.column(j)) degree[j] += open_[link.index];
      if (degree[j] == 1) lonely.push_back(j);
    }
    while (!lonely.empty()) {
      const Index j = lonely.back();
      lonely.pop_back();
      if (degree[j] == 0) continue;
      for (const Link& down : a_.column(j)) {
        if (!open_[down.index]) continue;
        open_[down.index] = false;
        for (const Link& across : a_.row(down.index)) {
          if (--degree[across.index] == 1) lonely.push_back(across.index);
        }
      }
    }
  }

  // The row's root, and its multiplier relative to that. Halves the path on the way.
  Node find(Index i) {
    double factor = 1;
    while (nodes_[i].parent != i) {
      Node& node = nodes_[i];
      const Node parent = nodes_[node.parent];
      node = {parent.parent, node.factor * parent.factor};
      factor *= node.factor;
      i = node.parent;
    }
    return {i, factor};
  }

  // Leaves every row pointing at its root.
  void join_rows() {
    std::vector<const Link*> ends;
    for (Index j = 0; j < a_.columns(); ++j) {
      ends.clear();
      for (const Link& link : a_.column(j)) {
        if (open_[link.index]) ends.push_back(&link);
      }
      if (ends.size() != 2) continue;
      Node low = find(ends[0]->index), high = find(ends[1]->index);
      if (low.parent == high.parent) continue;
      low.factor *= ends[0]->value;
      high.factor *= ends[1]->value;
      if (low.parent > high.parent) std::swap(low, high);
      nodes_[high.parent] = {low.parent, -low.factor / high.factor};
    }
    for (Index i = 0; i < a_.rows(); ++i) nodes_[i] = find(i);
  }

  // By root.
  std::vector<bool> vanishing_parts() const {
    std::vector<bool> vanishes(a_.rows(), true);
    LargeArray<double> sum(a_.rows(), 0.0);
    for (Index j = 0; j < a_.columns(); ++j) {
      for (const Link& link : a_.column(j)) {
        const auto [root, multiplier] = nodes_[link.index];
        const double term = multiplier * link.value;
        sum[root] = cancel(sum[root], term);
        if (!std::isnormal(term)) vanishes[root] = false;
      }
      for (const Link& link : a_.column(j)) {
        const Index root = nodes_[link.index].parent;
        if (sum[root] != 0) vanishes[root] = false;
        sum[root] = 0;
      }
    }
    return vanishes;
  }

  const Problem& problem_;
  const DynamicMatrix& a_;
  std::vector<unsigned char> open_;
  LargeArray<Node> nodes_;
};

}  // namespace

void remove_dependent_equations(Problem& problem) {
  for (const Index i : Equations(problem).dependent_rows()) problem.remove_row(i);
}

}  // namespace ritzlp::reduction
