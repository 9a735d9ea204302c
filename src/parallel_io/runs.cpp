#include "parallel_io/runs.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ritzlp {

Runs::Runs(Team& team, const StepEnds& ends) : team_(team), start_{0}, own_{0} {
  own_.insert(own_.end(), ends.begin(), ends.end());
  const std::vector<Offset> all = join_on_all(team, own_);
  for (std::size_t step = 0; step < steps(); ++step) {
    for (int rank = 0; rank < team.size(); ++rank) {
      const std::size_t k = rank * own_.size() + step;
      start_.push_back(start_.back() + all[k + 1] - all[k]);
    }
  }
}

std::optional<std::size_t> Runs::step_of(Offset item) const {
  const auto run = std::ranges::upper_bound(start_, item) - start_.begin() - 1;
  if (run % team_.size() != team_.rank()) return std::nullopt;
  return run / team_.size();
}

// Each run goes straight to its place. Both ends list their messages in the order of the list.
void Runs::deliver_bytes(const void* added, void* range, Offset bytes_each,
                         const Ranges& to) const {
  const Offset most_items = (Offset{1} << 30) / bytes_each;  // MPI counts are ints
  const int me = team_.rank();
  std::vector<MPI_Request> requests;
  for (std::size_t run = 0; run + 1 < start_.size(); ++run) {
    const auto sender = static_cast<int>(run % team_.size());
    for (Offset item = start_[run], end = 0; item < start_[run + 1]; item = end) {
      const int receiver = to.rank_of(item);
      end = std::min({start_[run + 1], to.end(receiver), item + most_items});
      const auto bytes = static_cast<int>((end - item) * bytes_each);
      if (receiver == me) {
        MPI_Irecv(static_cast<char*>(range) + (item - to.begin(me)) * bytes_each, bytes, MPI_BYTE,
                  sender, 0, team_.comm(), &requests.emplace_back());
      }
      if (sender == me) {
        const Offset from = own_[run / team_.size()] + item - start_[run];
        MPI_Isend(static_cast<const char*>(added) + from * bytes_each, bytes, MPI_BYTE, receiver, 0,
                  team_.comm(), &requests.emplace_back());
      }
    }
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

void NameRuns::reserve(std::size_t names, std::size_t bytes) {
  reserve_large(lengths_, names);
  reserve_large(text_, bytes);
}

void NameRuns::end_step() {
  ends_.push_back(std::ssize(lengths_));
  text_ends_.push_back(std::ssize(text_));
}

std::vector<std::string> NameRuns::deliver(Team& team, const Runs& runs, const Ranges& to) {
  const std::vector<std::uint32_t> lengths = runs.deliver(std::exchange(lengths_, {}), to);
  const Ranges bytes(team, std::accumulate(lengths.begin(), lengths.end(), Offset{0}));
  const std::vector<char> text = Runs(team, text_ends_).deliver(std::exchange(text_, {}), bytes);
  std::vector<std::string> names;
  reserve_large(names, lengths.size());
  const char* next = text.data();
  for (const std::uint32_t length : lengths) {
    names.emplace_back(next, length);
    next += length;
  }
  return names;
}

}  // namespace ritzlp
