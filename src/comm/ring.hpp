// Consecutive ranks that hand arrays on to each other in a circle, and work while those travel.
#pragma once

#include <mpi.h>

#include <span>
#include <vector>

#include "comm/team.hpp"

namespace ritzlp {

// The ranks [first, first + size).
struct RankRange {
  int first = 0, size = 1;
  bool contains(int rank) const { return first <= rank && rank < first + size; }
};

class Ring {
 public:
  // `ranks` are at least two, and this rank is one of them.
  Ring(Team& team, RankRange ranks);
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;
  // Waits until all that was passed on has left.
  ~Ring();

  // Starts to send `values`, which must stay unchanged until they have left. They are under 2^31.
  void pass_on(std::span<const double> values);
  // Takes the next array from the rank before, once what was passed on from `room` has left.
  // Returns false if it is empty.
  bool take(std::span<double> room);
  // Some networks move a long message only while its sender is inside MPI, so call this often.
  void advance();

 private:
  Team& team_;
  int before_, next_;
  std::vector<MPI_Request> requests_;
  std::vector<const double*> sources_;  // of each request
};

}  // namespace ritzlp
