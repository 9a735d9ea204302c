#include "comm/route.hpp"

#include <limits>
#include <numeric>
#include <stdexcept>

namespace ritzlp {
namespace {

// An item of some bytes as one MPI element, so that MPI's int counts reach 2^31 items.
class ItemType {
 public:
  explicit ItemType(std::size_t bytes) {
    MPI_Type_contiguous(static_cast<int>(bytes), MPI_BYTE, &type_);
    MPI_Type_commit(&type_);
  }
  ItemType(const ItemType&) = delete;
  ItemType& operator=(const ItemType&) = delete;
  ~ItemType() { MPI_Type_free(&type_); }
  MPI_Datatype get() const { return type_; }

 private:
  MPI_Datatype type_ = MPI_DATATYPE_NULL;
};

void require_int(Offset items) {
  if (items > std::numeric_limits<int>::max()) {
    throw std::length_error("over 2^31 items in one exchange; use more ranks");
  }
}

struct Extents {
  explicit Extents(std::span<const Offset> start) {
    require_int(start.back());
    for (std::size_t r = 0; r + 1 < start.size(); ++r) {
      first.push_back(static_cast<int>(start[r]));
      count.push_back(static_cast<int>(start[r + 1] - start[r]));
    }
  }
  std::vector<int> first, count;
};

std::vector<Offset> starts_of(std::span<const Offset> counts) {
  std::vector<Offset> start(counts.size() + 1, 0);
  std::partial_sum(counts.begin(), counts.end(), start.begin() + 1);
  return start;
}

}  // namespace

Ranges::Ranges(Team& team, Offset own) : start_(starts_of(team.gather_all(own))) {}

Ranges Ranges::even(Offset total, int ranks) {
  Ranges ranges;
  for (int rank = 0; rank <= ranks; ++rank) ranges.start_.push_back(total * rank / ranks);
  return ranges;
}

Route::Route(Team& team, std::span<const int> destination) : team_(&team) {
  std::vector<Offset> counts(team.size(), 0);
  for (const int rank : destination) ++counts[rank];
  announce(counts);
  if (std::ranges::is_sorted(destination)) return;
  require_int(sent());
  std::vector<Offset> next(out_start_);
  place_.reserve(destination.size());
  for (const int rank : destination) place_.push_back(static_cast<int>(next[rank]++));
}

Route Route::in_runs(Team& team, std::span<const Offset> counts) {
  Route route(team);
  route.announce(counts);
  return route;
}

void Route::announce(std::span<const Offset> counts) {
  std::vector<Offset> incoming(counts.size());
  MPI_Alltoall(counts.data(), 1, MPI_INT64_T, incoming.data(), 1, MPI_INT64_T, team_->comm());
  out_start_ = starts_of(counts);
  in_start_ = starts_of(incoming);
}

void Route::transfer_bytes(const void* out, std::span<const Offset> out_start, void* in,
                           std::span<const Offset> in_start, std::size_t bytes_each) const {
  const Extents sends(out_start), receives(in_start);
  const ItemType type(bytes_each);
  MPI_Alltoallv(out, sends.count.data(), sends.first.data(), type.get(), in, receives.count.data(),
                receives.first.data(), type.get(), team_->comm());
  for (int rank = 0; rank < team_->size(); ++rank) {
    if (rank == team_->rank() || sends.count[rank] == 0) continue;
    ++team_->load().messages;
    team_->load().message_bytes += sends.count[rank] * static_cast<std::int64_t>(bytes_each);
  }
}

Route route_between(Team& team, const Ranges& from, const Ranges& to) {
  std::vector<Offset> counts;
  counts.reserve(team.size());
  for (int rank = 0; rank < team.size(); ++rank) {
    counts.push_back(std::max<Offset>(0, std::min(from.end(team.rank()), to.end(rank)) -
                                             std::max(from.begin(team.rank()), to.begin(rank))));
  }
  return Route::in_runs(team, counts);
}

void join_bytes(Team& team, const Ranges& ranges, const void* own, void* all,
                std::size_t bytes_each) {
  std::vector<Offset> start{0};
  for (int rank = 0; rank < team.size(); ++rank) start.push_back(ranges.end(rank));
  const Extents extents(start);
  const ItemType type(bytes_each);
  MPI_Allgatherv(own, extents.count[team.rank()], type.get(), all, extents.count.data(),
                 extents.first.data(), type.get(), team.comm());
}

}  // namespace ritzlp
