// Exchanges in which every rank may have something for every other.
#pragma once

#include <algorithm>
#include <span>
#include <type_traits>
#include <vector>

#include "comm/team.hpp"

namespace ritzlp {

// The numbers from 0 to total(), in one consecutive range a rank.
class Ranges {
 public:
  // Collective. Each rank gives the size of its own range.
  Ranges(Team& team, Offset own);
  // Ranges of nearly equal size.
  static Ranges even(Offset total, int ranks);

  Offset total() const { return start_.back(); }
  Offset begin(int rank) const { return start_[rank]; }
  Offset end(int rank) const { return start_[rank + 1]; }
  Offset size(int rank) const { return end(rank) - begin(rank); }
  int rank_of(Offset number) const {
    return static_cast<int>(std::ranges::upper_bound(start_, number) - start_.begin()) - 1;
  }
  bool operator==(const Ranges&) const = default;

 private:
  Ranges() = default;
  std::vector<Offset> start_;
};

// The way of a list of items, each to a rank of its own, and the way back for an answer to each.
// A rank receives its items in the order of their senders, and each sender's in their own order.
// Every call but the accessors is collective.
class Route {
 public:
  Route(Team& team, std::span<const int> destination);
  // For a list that is in the order of the ranks: rank r gets the next counts[r] items.
  static Route in_runs(Team& team, std::span<const Offset> counts);

  Offset sent() const { return out_start_.back(); }
  Offset received() const { return in_start_.back(); }
  // Where the items of a sender begin among those received. Also valid one past the last rank.
  Offset first_from(int rank) const { return in_start_[rank]; }

  template <class T>
  std::vector<T> forward(std::span<const T> items) const {
    std::vector<T> sorted(place_.size()), inbox(received());
    for (std::size_t k = 0; k < place_.size(); ++k) sorted[place_[k]] = items[k];
    transfer(place_.empty() ? items.data() : sorted.data(), out_start_, inbox.data(), in_start_);
    return inbox;
  }
  template <class T>
  std::vector<T> forward(const std::vector<T>& items) const {
    return forward(std::span(items));
  }

  // `answers` has one entry for each item received. Returns one for each item sent.
  template <class T>
  std::vector<T> back(const std::vector<T>& answers) const {
    std::vector<T> sorted(sent());
    transfer(answers.data(), in_start_, sorted.data(), out_start_);
    if (place_.empty()) return sorted;
    std::vector<T> result(sent());
    for (std::size_t k = 0; k < place_.size(); ++k) result[k] = sorted[place_[k]];
    return result;
  }

 private:
  explicit Route(Team& team) : team_(&team) {}
  void announce(std::span<const Offset> counts);

  template <class T>
  void transfer(const T* out, std::span<const Offset> out_start, T* in,
                std::span<const Offset> in_start) const {
    static_assert(std::is_trivially_copyable_v<T>);
    transfer_bytes(out, out_start, in, in_start, sizeof(T));
  }
  void transfer_bytes(const void* out, std::span<const Offset> out_start, void* in,
                      std::span<const Offset> in_start, std::size_t bytes_each) const;

  Team* team_;
  std::vector<Offset> out_start_, in_start_;
  std::vector<int> place_;  // of each item once they are sorted by rank; empty if they are
};

// Collective. The route that takes a list which is spread as `from` to where it is spread as `to`.
Route route_between(Team& team, const Ranges& from, const Ranges& to);

// Collective. What join_on_all() does, for items of any size.
void join_bytes(Team& team, const Ranges& ranges, const void* own, void* all,
                std::size_t bytes_each);

// Collective. Every rank's items, in the order of the ranks.
template <class T>
std::vector<T> join_on_all(Team& team, const std::vector<T>& own) {
  static_assert(std::is_trivially_copyable_v<T>);
  const Ranges ranges(team, std::ssize(own));
  std::vector<T> all(ranges.total());
  join_bytes(team, ranges, own.data(), all.data(), sizeof(T));
  return all;
}

// Collective. The same on rank 0, and nothing on the others.
template <class T>
std::vector<T> join_on_root(Team& team, const std::vector<T>& own) {
  std::vector<Offset> counts(team.size(), 0);
  counts[0] = std::ssize(own);
  return Route::in_runs(team, counts).forward(own);
}

}  // namespace ritzlp
