#include "comm/sharing.hpp"

#include <algorithm>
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
  if (team.max(static_cast<double>(keys.size())) == 0) return;
  std::vector<int> home(keys.size());
  std::ranges::transform(keys, home.begin(), [&](Index key) { return homes.rank_of(key); });
  items_ = index_range(0, static_cast<Index>(keys.size()));
  sort_by_key(items_, team.size(), [&](Index k) { return home[k]; });
  std::vector<Offset> counts(team.size(), 0);
  std::vector<Index> sent;
  sent.reserve(keys.size());
  for (Index& k : items_) {
    ++counts[home[k]];
    sent.push_back(keys[k]);
    k = items[k];
  }
  first_ = route_.emplace(Route::in_runs(team, counts)).forward(sent);
  std::vector<Index> first_of_key(homes.size(team.rank()), -1);
  for (Index k = 0; k < std::ssize(first_); ++k) {
    Index& first = first_of_key[first_[k] - homes.begin(team.rank())];
    first_[k] = first = first < 0 ? k : first;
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
