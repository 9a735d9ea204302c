#include "ordering/metis_guard.hpp"

#include <metis.h>
#include <sys/resource.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <fstream>
#include <thread>

#include "ordering/bisection.hpp"
#include "support/catch.hpp"
#include "support/dense.hpp"

namespace ritzlp::testing {
namespace {

std::atomic<int> signals_caught = 0;

struct sigaction action_of(int number) {
  struct sigaction action {};
  sigaction(number, nullptr, &action);
  return action;
}

// A host that counts its SIGTERMs.
class Host {
 public:
  Host() {
    struct sigaction action {};
    action.sa_handler = count;
    action.sa_flags = SA_RESTART;
    sigaction(SIGTERM, &action, &before_);
    signals_caught = 0;
  }
  ~Host() { sigaction(SIGTERM, &before_, nullptr); }

  static void count(int /*number*/) { ++signals_caught; }

 private:
  struct sigaction before_ {};
};

TEST_CASE("METIS leaves the host's handlers as they were") {
  const Host host;
  const struct sigaction term = action_of(SIGTERM), abort = action_of(SIGABRT);
  const Graph graph = row_graph(grid_matrix(12));
  CHECK(std::ssize(nested_dissection_order(graph)) == graph.size());
  CHECK(action_of(SIGTERM).sa_flags == term.sa_flags);
  CHECK(action_of(SIGABRT).sa_handler == abort.sa_handler);
  std::raise(SIGTERM);
  std::raise(SIGTERM);
  CHECK(signals_caught == 2);
}

// The calls below set a handler as METIS does, so that the signal surely comes while it is there.
void take_sigterm() {
  std::signal(SIGTERM, [](int) { signals_caught = -1; });
}

TEST_CASE("a SIGTERM during a call reaches the host") {
  const Host host;
  call_metis([] {
    take_sigterm();
    std::raise(SIGTERM);
    return METIS_OK;
  });
  CHECK(signals_caught == 1);
}

TEST_CASE("the host's other threads get its handler back during a call") {
  const Host host;
  std::atomic<bool> is_taken = false;
  std::thread other([&] {
    is_taken.wait(false);
    while (action_of(SIGTERM).sa_handler != Host::count) std::this_thread::yield();
    std::raise(SIGTERM);
  });
  call_metis([&] {
    take_sigterm();
    is_taken = true;
    is_taken.notify_one();
    other.join();
    return METIS_OK;
  });
  CHECK(signals_caught == 1);
}

TEST_CASE("a failure of METIS is an exception") {
  CHECK_THROWS_AS(call_metis([] { return METIS_ERROR_MEMORY; }), std::bad_alloc);
  CHECK_THROWS_AS(call_metis([] { return METIS_ERROR_INPUT; }), RuntimeError);
}

#ifndef __SANITIZE_ADDRESS__  // its allocator ends the process instead
TEST_CASE("a failed allocation in METIS is an exception") {
  // The first copy of so many vertices is more than the heap can have free.
  idx_t size = 1 << 24, no_neighbor = 0, separator = 0;
  std::vector<idx_t> start(size + 1, 0), side(size);
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  rlimit before{};
  getrlimit(RLIMIT_AS, &before);
  const rlimit tight{pages * getpagesize(), before.rlim_max};
  REQUIRE(setrlimit(RLIMIT_AS, &tight) == 0);
  const auto separate = [&] {
    return METIS_ComputeVertexSeparator(&size, start.data(), &no_neighbor, nullptr, nullptr,
                                        &separator, side.data());
  };
  CHECK_THROWS_AS(call_metis(separate), std::bad_alloc);
  setrlimit(RLIMIT_AS, &before);
  const Graph graph = row_graph(grid_matrix(12));
  CHECK(!bisect(graph, std::vector<Index>(graph.size(), 1), 0.5).separator.empty());
}
#endif

}  // namespace
}  // namespace ritzlp::testing
