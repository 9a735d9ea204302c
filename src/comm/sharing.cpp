#include "comm/sharing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

void combine(const Sharing& sharing, std::span<double> values, Combine how) {
  sharing.combine(values, [how](double& joint, double next) {
    joint = how == Combine::kSum   ? joint + next
            : how == Combine::kMin ? std::min(joint, next)
                                   : std::max(joint, next);
  });
}

}  // namespace

std::vector<Holders> find_holders(Team& team, std::span<const Index> keys, const Ranges& homes) {
  const Lookup lookup(team, keys, homes);
  std::vector<Holders> holders(homes.size(team.rank()), {team.size(), -1});
  lookup.deliver(std::vector<int>(keys.size(), team.rank()), [&](Index k, int rank) {
    holders[k] = {std::min(holders[k].first, rank), std::max(holders[k].last, rank)};
  });
  return lookup.fetch(holders);
}

Sharing::Sharing(Team& team, std::span<const Index> items, std::span<const Index> keys,
                 const Ranges& homes) {
  // A round has enough items to outweigh its messages' latency. Neighbouring keys go together,
  // since they are neighbours in the vectors too.
  constexpr double kItemsInRound = 1 << 16, kMostRounds = 8;
  constexpr Index kNeighbours = 1 << 10;
  const double most = team.max(static_cast<double>(keys.size()));
  if (most == 0) return;
  const auto rounds = static_cast<Index>(std::min(std::ceil(most / kItemsInRound), kMostRounds));
  const Index ranks = team.size();
  // A message is what goes to one home in one round.
  std::vector<Index> message(keys.size());
  std::vector<Offset> counts(static_cast<std::size_t>(rounds) * ranks, 0);
  for (std::size_t k = 0; k < keys.size(); ++k) {
    ++counts[message[k] = keys[k] / kNeighbours % rounds * ranks + homes.rank_of(keys[k])];
  }
  std::vector<Index> order = index_range(0, static_cast<Index>(keys.size()));
  sort_by_key(order, rounds * ranks, [&](Index k) { return message[k]; });

  std::vector<Index> first_of_key(homes.size(team.rank()), -1);
  auto next = order.begin();
  for (std::span<const Offset> left = counts; !left.empty(); left = left.subspan(ranks)) {
    Route route = Route::in_runs(team, left.first(ranks));
    std::vector<Index> own(route.sent()), sent(route.sent());
    for (std::size_t k = 0; k < own.size(); ++k, ++next) {
      own[k] = items[*next];
      sent[k] = keys[*next];
    }
    std::vector<Index> firsts = route.forward(sent);
    for (Index k = 0; k < std::ssize(firsts); ++k) {
      Index& first = first_of_key[firsts[k] - homes.begin(team.rank())];
      firsts[k] = first = first < 0 ? k : first;
    }
    rounds_.push_back({std::move(own), std::move(route), std::move(firsts)});
  }
}

void TeamPeers::reduce(std::span<double> values, Combine how) const {
  team_.reduce(values, how == Combine::kSum ? MPI_SUM : how == Combine::kMin ? MPI_MIN : MPI_MAX);
}

void TeamPeers::combine_rows(std::span<double> values, Combine how) const {
  combine(rows_, values, how);
}

void TeamPeers::combine_columns(std::span<double> values, Combine how) const {
  combine(columns_, values, how);
}

Sum TeamPeers::total(const Sum& own) const {
  Sum sum;
  for (const Sum& part : team_.gather_all(own)) sum.join(part);
  return sum;
}

void TeamPeers::add_rows(std::span<Sum> sums) const {
  rows_.combine(sums, [](Sum& joint, const Sum& next) { joint.join(next); });
}

}  // namespace ritzlp
