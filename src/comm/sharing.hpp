// Items that several ranks hold, such as rows, and how their holders agree on a value for each.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "comm/lookup.hpp"
#include "model/local_model.hpp"

namespace ritzlp {

// Collective. For each of this rank's keys, which are distinct and lie within `homes`: the first
// and the last rank that give it.
struct Holders {
  int first, last;
  bool are_several() const { return first < last; }
};
std::vector<Holders> find_holders(Team& team, std::span<const Index> keys, const Ranges& homes);

// Every call is collective. The values of an item meet on the rank in whose range its key lies.
class Sharing {
 public:
  Sharing() = default;  // nothing is shared
  // This rank's shared item k has the key keys[k], and is entry items[k] of its vectors.
  Sharing(Team& team, std::span<const Index> items, std::span<const Index> keys,
          const Ranges& homes);

  // Each holder's entry becomes that of all, joined in the order of the ranks by join(sum, next).
  template <class T, class Join>
  void combine(std::span<T> values, const Join& join) const {
    for (const auto& [items, route, first] : rounds_) {
      std::vector<T> own(items.size());
      for (std::size_t k = 0; k < items.size(); ++k) own[k] = values[items[k]];
      std::vector<T> inbox = route.forward(std::exchange(own, {}));
      for (Index k = 0; k < std::ssize(inbox); ++k) {
        if (first[k] != k) join(inbox[first[k]], inbox[k]);
      }
      for (std::size_t k = 0; k < inbox.size(); ++k) inbox[k] = inbox[first[k]];
      own = route.back(inbox);
      for (std::size_t k = 0; k < items.size(); ++k) values[items[k]] = own[k];
    }
  }

 private:
  // Many items are exchanged in several rounds, which keeps the buffers small beside the vectors.
  struct Round {
    std::vector<Index> items;  // in the order of their homes, which spares the route a copy
    Route route;
    std::vector<Index> first;  // for each value received, the first one of the same item
  };
  std::vector<Round> rounds_;
};

// The peers of a part whose rows and columns are shared so.
class TeamPeers : public Peers {
 public:
  explicit TeamPeers(Team& team) : team_(team) {}

  Team& team() const { return team_; }

  void reduce(std::span<double> values, Combine how) const override;
  void combine_rows(std::span<double> values, Combine how) const override;
  void combine_columns(std::span<double> values, Combine how) const override;
  Sum total(const Sum& own) const override;
  void add_rows(std::span<Sum> sums) const override;
  template <class T, class Join>
  void join_rows(std::span<T> values, const Join& join) const {
    rows_.combine(values, join);
  }

 protected:
  Team& team_;
  Sharing rows_, columns_;
};

}  // namespace ritzlp
