#include "comm/team.hpp"

#include <algorithm>
#include <bit>
#include <chrono>
#include <new>
#include <string>
#include <thread>

#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

// The operations that the wait for a message is worth: about a microsecond.
constexpr double kLatency = 2000;

// MPI counts are ints, so long messages go in parts.
constexpr std::size_t kPiece = std::size_t{1} << 30;

int piece_at(std::size_t done, std::size_t bytes) {
  return static_cast<int>(std::min(kPiece, bytes - done));
}

}  // namespace

// Where calls follow each other at once, a short spin spares each of them a sleep.
void sleep_until_complete(MPI_Request& request) {
  constexpr std::chrono::microseconds kSpin(50), kBetweenTests(200);
  const auto start = std::chrono::steady_clock::now();
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0;) {
    if (std::chrono::steady_clock::now() - start > kSpin) {
      std::this_thread::sleep_for(kBetweenTests);
    }
  }
}

Team::Team(MPI_Comm comm, Observer* observer, double time_limit)
    : observer_(observer), time_limit_(time_limit) {
  MPI_Comm_dup(comm, &comm_);
  MPI_Comm_rank(comm_, &rank_);
  MPI_Comm_size(comm_, &size_);
}

Team::~Team() { MPI_Comm_free(&comm_); }

double Team::cost() const {
  return load_.work + kLatency * static_cast<double>(load_.messages) +
         reduction_cost() * static_cast<double>(load_.reductions);
}

double Team::reduction_cost() const {
  return kLatency * static_cast<double>(std::bit_width(static_cast<unsigned>(size_ - 1)));
}

void Team::say(std::string_view text) const {
  if (is_root() && observer_ != nullptr) observer_->on_message(text);
}

std::optional<Status> Team::wants_stop() const {
  if (observer_ != nullptr && observer_->should_stop()) return Status::kInterrupted;
  if (is_root() && profile_.seconds() >= time_limit_) return Status::kTimeLimit;
  return std::nullopt;
}

std::optional<Status> Team::agree(std::optional<Status> mine) {
  int code = mine ? static_cast<int>(*mine) : -1;
  reduce(std::span(&code, 1), MPI_MAX);
  if (code < 0) return std::nullopt;
  return static_cast<Status>(code);
}

void Team::stop_if_asked() {
  if (const std::optional<Status> status = agreed_stop()) throw Stopped{*status};
}

void Team::together(const std::function<void()>& task) {
  std::string message;
  bool bad_input = false;
  int failed_rank = rank_;
  try {
    task();
    failed_rank = size_;
  } catch (const InputError& error) {
    message = error.what();
    bad_input = true;
  } catch (const std::bad_alloc&) {
    message = "out of memory on rank " + std::to_string(rank_);
  } catch (const std::exception& error) {
    message = error.what();
  }
  reduce(std::span(&failed_rank, 1), MPI_MIN);
  if (failed_rank == size_) return;
  broadcast(message, failed_rank);
  broadcast(bad_input, failed_rank);
  failed_together_ = true;
  if (bad_input) throw InputError(message);
  throw RuntimeError(message);
}

void Team::on_root(const std::function<void()>& task) {
  together([&] {
    if (is_root()) task();
  });
}

// MPI's own waits spin, so the lender enters a collective call only once rank 0 has come to it.
void Team::wake_lender() {
  if (!is_lending_) return;
  if (is_root()) MPI_Send(nullptr, 0, MPI_BYTE, kLender, kWakeTag, comm_);
  if (rank_ != kLender) return;
  MPI_Request call = MPI_REQUEST_NULL;
  MPI_Irecv(nullptr, 0, MPI_BYTE, 0, kWakeTag, comm_, &call);
  sleep_until_complete(call);
}

void Team::reduce(std::span<double> values, MPI_Op operation) {
  if (size_ == 1) return;
  wake_lender();
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, operation,
                comm_);
  ++load_.reductions;
}

void Team::reduce(std::span<int> values, MPI_Op operation) {
  if (size_ == 1) return;
  wake_lender();
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_INT, operation,
                comm_);
  ++load_.reductions;
}

void Team::sum_on_root(std::span<double> values) {
  if (size_ == 1) return;
  MPI_Reduce(is_root() ? MPI_IN_PLACE : values.data(), is_root() ? values.data() : nullptr,
             static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM, 0, comm_);
  ++load_.reductions;
}

void Team::broadcast_bytes(void* data, std::size_t bytes, int from) {
  wake_lender();
  for (std::size_t done = 0; size_ > 1 && done < bytes; done += kPiece) {
    MPI_Bcast(static_cast<char*>(data) + done, piece_at(done, bytes), MPI_BYTE, from, comm_);
    ++load_.reductions;
  }
}

void Team::send_bytes(const void* data, std::size_t bytes, int to) {
  for (std::size_t done = 0; done < bytes; done += kPiece) {
    MPI_Send(static_cast<const char*>(data) + done, piece_at(done, bytes), MPI_BYTE, to, kDataTag,
             comm_);
    ++load_.messages;
  }
  load_.message_bytes += static_cast<std::int64_t>(bytes);
}

void Team::receive_bytes(void* data, std::size_t bytes, int from) {
  for (std::size_t done = 0; done < bytes; done += kPiece) {
    MPI_Recv(static_cast<char*>(data) + done, piece_at(done, bytes), MPI_BYTE, from, kDataTag,
             comm_, MPI_STATUS_IGNORE);
  }
}

void Team::send(const SparseMatrix& matrix, int to) {
  send_bytes(&matrix.rows, sizeof matrix.rows, to);
  send(matrix.start, to);
  send(matrix.index, to);
  send(matrix.value, to);
}

void Team::receive(SparseMatrix& matrix, int from) {
  receive_bytes(&matrix.rows, sizeof matrix.rows, from);
  receive(matrix.start, from);
  receive(matrix.index, from);
  receive(matrix.value, from);
}

}  // namespace ritzlp
