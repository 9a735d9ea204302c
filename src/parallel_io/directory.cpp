#include "parallel_io/directory.hpp"

#include <algorithm>

#include "comm/route.hpp"

namespace ritzlp {
namespace {

// A slot is requested this many keys early, so that the cache misses overlap.
constexpr std::size_t kAhead = 16;

Route route_to_keepers(Team& team, std::span<const NameKey> keys) {
  const auto ranks = static_cast<std::uint64_t>(team.size());
  std::vector<int> keeper(keys.size());
  std::ranges::transform(keys, keeper.begin(), [ranks](const NameKey& key) {
    return static_cast<int>(key.rank_bits * ranks >> 32);
  });
  return {team, keeper};
}

}  // namespace

std::vector<Index> Directory::add(std::span<const NameKey> keys, std::span<const Index> numbers) {
  const Route route = route_to_keepers(*team_, keys);
  const std::vector<NameKey> given = route.forward(keys);
  std::vector<Index> answers = route.forward(numbers);
  table_.reserve_more(given.size());
  for (std::size_t k = 0; k < given.size(); ++k) {
    if (k + kAhead < given.size()) table_.prefetch(given[k + kAhead]);
    answers[k] = table_.insert(given[k], answers[k]);
  }
  return route.back(answers);
}

std::vector<Index> Directory::find(std::span<const NameKey> keys) const {
  const Route route = route_to_keepers(*team_, keys);
  const std::vector<NameKey> asked = route.forward(keys);
  std::vector<Index> answers(asked.size());
  for (std::size_t k = 0; k < asked.size(); ++k) {
    if (k + kAhead < asked.size()) table_.prefetch(asked[k + kAhead]);
    answers[k] = table_.find(asked[k]);
  }
  return route.back(answers);
}

std::vector<NameKey> name_keys(std::span<const std::string> names) {
  std::vector<NameKey> keys(names.size());
  std::ranges::transform(names, keys.begin(), name_key);
  return keys;
}

}  // namespace ritzlp
