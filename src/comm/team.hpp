// The ranks of one solve: their communicator, what they count, and how they stop or fail together.
#pragma once

#include <mpi.h>

#include <array>
#include <functional>
#include <span>
#include <string_view>
#include <type_traits>
#include <vector>

#include "comm/profile.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp {

// Thrown on every rank at once, when a limit is reached or a stop was asked for.
struct Stopped {
  Status status;
};

// Thrown on every rank at once, when the numbers leave no way to go on.
struct NumericalFailure {};

// Waits for a request like MPI_Wait, which would spin.
void sleep_until_complete(MPI_Request& request);

class Team {
 public:
  // The rank whose core rank 0 may borrow: see Lending.
  static constexpr int kLender = 1;
  // Of messages between two ranks. All but the first are empty.
  enum Tag { kDataTag, kStopTag, kDoneTag, kWakeTag };

  // Collective. The observer may be null.
  explicit Team(MPI_Comm comm, Observer* observer = nullptr, double time_limit = kInfinity);
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  MPI_Comm comm() const { return comm_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }
  Profile& profile() { return profile_; }
  RankLoad& load() { return load_; }
  double time_limit() const { return time_limit_; }

  // One operation is about one multiply-add on sparse data. Decisions rest on this count, never on
  // the clock, so a run repeats exactly.
  void count_work(double operations) { load_.work += operations; }

  // That count, and the operations that the waits for messages and reductions are worth.
  double cost() const;
  double reduction_cost() const;

  // Passes a line to rank 0's observer; does nothing on other ranks.
  void say(std::string_view text) const;

  // This rank's own view of the limits.
  std::optional<Status> wants_stop() const;
  // Collective. Throws Stopped if any rank wants to.
  void stop_if_asked();
  // Collective. The same test, without the exception.
  std::optional<Status> agreed_stop() { return agree(wants_stop()); }
  // Collective. A limit that some rank gives, if any does.
  std::optional<Status> agree(std::optional<Status> mine);

  // Collective. Runs `task` here; if it throws on any rank, the lowest such rank's error is thrown
  // on all. The task must not communicate.
  void together(const std::function<void()>& task);
  // Collective. The same, for a task that only rank 0 runs.
  void on_root(const std::function<void()>& task);
  // Collective. The same, and all ranks get the task's result.
  template <class Question>
  auto ask_root(const Question& question) {
    decltype(question()) answer{};
    on_root([&] { answer = question(); });
    broadcast(answer);
    return answer;
  }
  // True once an error has been thrown on all ranks. Any other error has left some waiting.
  bool failed_together() const { return failed_together_; }

  // Collective, in place.
  void reduce(std::span<double> values, MPI_Op operation);
  void reduce(std::span<int> values, MPI_Op operation);
  // The other ranks' values stay as they are.
  void sum_on_root(std::span<double> values);
  template <std::size_t kCount>
  std::array<double, kCount> reduced(std::array<double, kCount> values, MPI_Op operation) {
    reduce(values, operation);
    return values;
  }
  double sum(double value) { return reduced(std::array{value}, MPI_SUM)[0]; }
  double max(double value) { return reduced(std::array{value}, MPI_MAX)[0]; }

  // Collective. One plain value from each rank.
  template <class T>
  std::vector<T> gather_all(const T& mine) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> all(size_);
    wake_lender();
    MPI_Allgather(&mine, sizeof(T), MPI_BYTE, all.data(), sizeof(T), MPI_BYTE, comm_);
    ++load_.reductions;
    return all;
  }

  // Collective. A plain value, or a vector or string of them.
  template <class T>
  void broadcast(T& item, int from = 0) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      broadcast_bytes(&item, sizeof(T), from);
    } else {
      std::size_t count = item.size();
      broadcast(count, from);
      item.resize(count);
      broadcast_bytes(item.data(), count * sizeof(item[0]), from);
    }
  }
  void broadcast_bytes(void* data, std::size_t bytes, int from);

  // Between two ranks. Both know the number of bytes; a vector takes the sender's size.
  void send_bytes(const void* data, std::size_t bytes, int to);
  void receive_bytes(void* data, std::size_t bytes, int from);
  template <class T>
  void send(const std::vector<T>& items, int to) {
    send(std::span(items), to);
  }
  template <class T>
  void send(std::span<const T> items, int to) {
    const std::size_t count = items.size();
    send_bytes(&count, sizeof count, to);
    send_bytes(items.data(), count * sizeof(T), to);
  }
  template <class T>
  void receive(std::vector<T>& items, int from) {
    std::size_t count = 0;
    receive_bytes(&count, sizeof count, from);
    items.resize(count);
    receive_bytes(items.data(), count * sizeof(T), from);
  }
  void send(const SparseMatrix& matrix, int to);
  void receive(SparseMatrix& matrix, int from);

 private:
  friend class Lending;

  void wake_lender();

  MPI_Comm comm_ = MPI_COMM_NULL;
  int rank_ = 0, size_ = 1;
  Observer* observer_;
  double time_limit_;
  bool failed_together_ = false, is_lending_ = false;
  Profile profile_;
  RankLoad load_;
};

}  // namespace ritzlp
