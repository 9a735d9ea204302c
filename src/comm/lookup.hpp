// Reads entries of a vector that is spread over the ranks.
#pragma once

#include <span>
#include <vector>

#include "comm/route.hpp"

namespace ritzlp {

// Every call is collective.
class Lookup {
 public:
  // This rank wants the entries with these numbers, of vectors that are spread as `ranges`.
  Lookup(Team& team, std::span<const Index> wanted, const Ranges& ranges)
      : route_(team, ranks_of(wanted, ranges)), asked_(route_.forward(wanted)) {
    for (Index& number : asked_) number -= static_cast<Index>(ranges.begin(team.rank()));
  }

  // `own` begins with this rank's entries. Returns the wanted ones.
  template <class T>
  std::vector<T> fetch(const std::vector<T>& own) const {
    return fetch(std::span(own));
  }
  template <class T>
  std::vector<T> fetch(std::span<const T> own) const {
    std::vector<T> answers(asked_.size());
    for (std::size_t k = 0; k < asked_.size(); ++k) answers[k] = own[asked_[k]];
    return route_.back(answers);
  }

  // The other way: calls take(place among its own entries, value) on the rank that holds each.
  template <class T, class Take>
  void deliver(const std::vector<T>& values, const Take& take) const {
    const std::vector<T> inbox = route_.forward(values);
    for (std::size_t k = 0; k < asked_.size(); ++k) take(asked_[k], inbox[k]);
  }

 private:
  static std::vector<int> ranks_of(std::span<const Index> numbers, const Ranges& ranges) {
    std::vector<int> ranks(numbers.size());
    int rank = 0;
    for (std::size_t k = 0; k < numbers.size(); ++k) {
      if (numbers[k] < ranges.begin(rank) || numbers[k] >= ranges.end(rank)) {
        rank = ranges.rank_of(numbers[k]);
      }
      ranks[k] = rank;
    }
    return ranks;
  }

  Route route_;
  std::vector<Index> asked_;
};

}  // namespace ritzlp
