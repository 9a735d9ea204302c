#include "comm/subteam.hpp"

#include <chrono>
#include <exception>
#include <thread>
#include <vector>

namespace ritzlp {
namespace {

bool has_arrived(const Team& team, int from, int tag) {
  int found = 0;
  MPI_Iprobe(from, tag, team.comm(), &found, MPI_STATUS_IGNORE);
  return found != 0;
}

// Stands in for the team's observer, and on rank 0 hears the ranks that wait.
class Listener : public Observer {
 public:
  explicit Listener(const Team& team) : team_(team) {}

  void on_message(std::string_view text) override { team_.say(text); }
  bool should_stop() override {
    return team_.wants_stop() == Status::kInterrupted ||
           (team_.is_root() && has_arrived(team_, MPI_ANY_SOURCE, Team::kStopTag));
  }

 private:
  const Team& team_;
};

// MPI's own waits spin, and would take cores from the ranks that work. Returns true if `wish` has
// been sent.
bool sleep_until_done(const Team& team, MPI_Request& wish) {
  bool wished = false;
  while (!has_arrived(team, 0, Team::kDoneTag)) {
    if (!wished && team.wants_stop()) {
      MPI_Isend(nullptr, 0, MPI_BYTE, 0, Team::kStopTag, team.comm(), &wish);
      wished = true;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  MPI_Recv(nullptr, 0, MPI_BYTE, 0, Team::kDoneTag, team.comm(), MPI_STATUS_IGNORE);
  return wished;
}

// Returns the task's error, if all its ranks have one.
std::exception_ptr work(Team& team, MPI_Comm comm, const std::function<void(Team&)>& task) {
  Listener listener(team);
  Team subteam(comm, &listener, team.time_limit());
  subteam.profile() = team.profile();
  subteam.load() = team.load();
  std::exception_ptr failure;
  try {
    task(subteam);
  } catch (const std::exception&) {
    if (subteam.size() > 1 && !subteam.failed_together()) throw;
    failure = std::current_exception();
  }
  team.profile() = subteam.profile();
  team.load() = subteam.load();
  return failure;
}

}  // namespace

void run_on_first(Team& team, int ranks, const std::function<void(Team&)>& task) {
  if (ranks == team.size()) return task(team);
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_split(team.comm(), team.rank() < ranks ? 0 : MPI_UNDEFINED, team.rank(), &comm);
  std::exception_ptr failure;
  MPI_Request wish = MPI_REQUEST_NULL;
  bool wished = false;
  if (team.rank() < ranks) {
    failure = work(team, comm, task);
    MPI_Comm_free(&comm);
  } else {
    wished = sleep_until_done(team, wish);
  }
  for (int rank = ranks; team.is_root() && rank < team.size(); ++rank) {
    MPI_Send(nullptr, 0, MPI_BYTE, rank, Team::kDoneTag, team.comm());
  }
  // Under MPICH 5.0, a receive from any source can miss a message from another host.
  const std::vector<double> wishes = team.gather_all(wished ? 1.0 : 0.0);
  for (int rank = ranks; team.is_root() && rank < team.size(); ++rank) {
    if (wishes[rank] == 0) continue;
    MPI_Recv(nullptr, 0, MPI_BYTE, rank, Team::kStopTag, team.comm(), MPI_STATUS_IGNORE);
  }
  if (wished) MPI_Wait(&wish, MPI_STATUS_IGNORE);
  team.together([&] {
    if (failure) std::rethrow_exception(failure);
  });
}

}  // namespace ritzlp
