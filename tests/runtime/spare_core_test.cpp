#include "runtime/spare_core.hpp"

#include <algorithm>
#include <stdexcept>
#include <thread>
#include <vector>

#include "support/catch.hpp"

namespace ritzlp::testing {
namespace {

bool same(const cpu_set_t& one, const cpu_set_t& other) { return CPU_EQUAL(&one, &other); }

cpu_set_t last_processor() {
  const cpu_set_t all = own_processors();
  int last = CPU_SETSIZE - 1;
  while (!CPU_ISSET(last, &all)) --last;
  cpu_set_t one{};
  CPU_SET(last, &one);
  return one;
}

TEST_CASE("without a spare core, a task runs in the thread that asks for its result") {
  { const SpareCore returned(own_processors()); }
  CHECK_FALSE(has_spare_core());
  std::thread::id runner;
  std::future<void> aside = run_aside([&] { runner = std::this_thread::get_id(); });
  CHECK(runner == std::thread::id());
  aside.get();
  CHECK(runner == std::this_thread::get_id());
}

TEST_CASE("a task runs on the lent processors, and its caller keeps its own") {
  const cpu_set_t before = own_processors(), lent = last_processor();
  const SpareCore core(lent);
  std::thread::id runner;
  cpu_set_t used{};
  run_aside([&] {
    runner = std::this_thread::get_id();
    used = own_processors();
  }).get();
  CHECK(runner != std::this_thread::get_id());
  CHECK(same(used, lent));
  CHECK(same(own_processors(), before));
}

TEST_CASE("a task still runs if the lent processors are refused") {
  const SpareCore core(cpu_set_t{});
  bool has_run = false;
  run_aside([&] { has_run = true; }).get();
  CHECK(has_run);
}

TEST_CASE("the halves cover each number once, and pass on an error of either") {
  const SpareCore core(own_processors());
  std::vector<int> visits(GENERATE(0, 1, 100'001));
  const auto count = static_cast<Index>(visits.size());
  in_halves(count, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) ++visits[k];
  });
  CHECK(std::ranges::count(visits, 1) == count);

  const Index bad = GENERATE(0, 99'999);
  const auto fail = [&](Index begin, Index end) {
    if (begin <= bad && bad < end) throw std::range_error("bad");
  };
  CHECK_THROWS_AS(in_halves(100'000, fail), std::range_error);
}

}  // namespace
}  // namespace ritzlp::testing
