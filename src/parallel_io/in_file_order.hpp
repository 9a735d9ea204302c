// Brings the records that set sides and bounds to their rows and columns, in the file's order.
#pragma once

#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "comm/route.hpp"
#include "parallel_io/findings.hpp"

namespace ritzlp {

// Collective. Each rank has records in the order of their member `moment`. Sends each to the rank
// owner(record), which calls apply(record) for all that it gets, in that order.
template <class Record, class Owner, class Apply>
void apply_in_file_order(Team& team, std::vector<Record> records, const Owner& owner,
                         const Apply& apply) {
  std::vector<int> destination(records.size());
  std::ranges::transform(records, destination.begin(), owner);
  const Route route(team, destination);
  records = route.forward(records);

  struct Sender {
    Moment moment;  // of its next record
    Offset next, end;
    bool operator>(const Sender& other) const { return moment > other.moment; }
  };
  std::priority_queue<Sender, std::vector<Sender>, std::greater<>> senders;
  const auto enqueue = [&](Offset next, Offset end) {
    if (next < end) senders.push({records[next].moment, next, end});
  };
  for (int rank = 0; rank < team.size(); ++rank) {
    enqueue(route.first_from(rank), route.first_from(rank + 1));
  }
  while (!senders.empty()) {
    Sender sender = senders.top();
    senders.pop();
    const Moment until = senders.empty() ? kNever : senders.top().moment;
    while (sender.next < sender.end && records[sender.next].moment <= until) {
      apply(records[sender.next++]);
    }
    enqueue(sender.next, sender.end);
  }
}

}  // namespace ritzlp
