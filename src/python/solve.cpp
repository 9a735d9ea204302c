#include "python/solve.hpp"

#include <fmt/core.h>

#include <array>
#include <chrono>

#include "report/log.hpp"

namespace ritzlp::python {
namespace {

// Its functions run without the interpreter's lock, and take it for each call into Python.
class Watcher : public Observer {
 public:
  Watcher(nb::handle write, nb::handle should_stop, nb::handle callback)
      : should_stop_(should_stop),
        callback_(callback),
        log_([this, write](const std::string& line) {
          if (!write.is_none()) call([&] { write(to_python(line)); });
        }) {}

  report::Log& log() { return log_; }
  void on_message(std::string_view text) override { log_.message(text); }
  void on_iteration(const IterationRecord& record) override {
    log_.iteration(record, 0);
    if (callback_.is_none()) return;
    call([&] {
      stopping_ = nb::cast<bool>(callback_(to_python(report::to_json(record)))) || stopping_;
    });
  }

  bool should_stop() override {
    // Waiting for the lock can take milliseconds while another Python thread is busy.
    constexpr std::chrono::milliseconds kBetweenLooks(50);
    const auto now = std::chrono::steady_clock::now();
    if (now - last_look_ < kBetweenLooks) return stopping_;
    last_look_ = now;
    call([&] {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (!should_stop_.is_none() && nb::cast<bool>(should_stop_())) stopping_ = true;
    });
    return stopping_;
  }

  void raise_if_failed() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  // An exception must wait until every rank has left the solve.
  template <class Task>
  void call(Task task) {
    if (failure_) return;
    const nb::gil_scoped_acquire lock;
    try {
      task();
    } catch (const std::exception&) {
      failure_ = std::current_exception();
      stopping_ = true;
    }
  }

  nb::handle should_stop_, callback_;
  report::Log log_;
  std::chrono::steady_clock::time_point last_look_;
  std::exception_ptr failure_;
  bool stopping_ = false;
};

// Collective.
report::ModelSummary summarize(const ModelPart& part, MPI_Comm comm) {
  std::array<Offset, 3> sizes = {part.rows(), part.columns(), part.matrix.nonzeros()};
  MPI_Allreduce(MPI_IN_PLACE, sizes.data(), sizes.size(), MPI_INT64_T, MPI_SUM, comm);
  return {
      "model", part.name, part.sense, static_cast<Index>(sizes[0]), static_cast<Index>(sizes[1]),
      sizes[2]};
}

}  // namespace

report::Run solve_watched(const ModelPart& part, const Request& request) {
  const auto& [settings, start, comm, write, should_stop, callback] = request;
  report::Run run{RITZLP_VERSION, {}, to_options(settings), {}};
  if (!start.is_none()) {
    run.options.start = std::make_shared<Start>(to_start(nb::cast<nb::dict>(start)));
  }
  int rank = 0, ranks = 0;
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_size(comm, &ranks);
  Watcher watcher(rank != 0 ? nb::none() : write, should_stop, callback);
  {
    const nb::gil_scoped_release unlocked;
    run.model = summarize(part, comm);
    report::Log& log = watcher.log();
    log.message(fmt::format("ritzlp {} on {} rank{}", run.version, ranks, ranks == 1 ? "" : "s"));
    log.model(run.model);
    run.result = solve_distributed(part, run.options, comm, &watcher);
    run.seconds = run.result.seconds;
    log.verdict(run.result);
    log.phases(run);
  }
  watcher.raise_if_failed();
  return run;
}

nb::dict to_answer(report::Run run) {
  const std::string record = report::to_json(run);
  nb::dict answer = to_python(std::move(run.result.solution));
  answer["record"] = to_python(record);
  return answer;
}

}  // namespace ritzlp::python
