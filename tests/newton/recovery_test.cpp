// Each remedy, and the order in which they are tried.
#include "newton/recovery.hpp"

#include "support/catch.hpp"
#include "switching/fill.hpp"

namespace ritzlp {
namespace {

struct Troubled {
  // Applies the next remedy. False if there is none.
  bool remedy() {
    const std::optional<Decision> next = recovery.next(plan, size, options);
    if (!next) return false;
    plan = next->plan;
    REQUIRE(plan.overruled);
    REQUIRE_FALSE(next->reason.empty());
    return true;
  }

  Recovery recovery;
  ProblemSize size{.rows = 5000, .complete = CompletePrice{}};
  Options options;
  Plan plan{Preconditioner::kCcf, 10, 1e-2};
};

TEST_CASE("the hybrid method tries splitting, a strict basis and the complete factor") {
  Troubled t;
  REQUIRE(t.remedy());
  CHECK(t.plan.preconditioner == Preconditioner::kSplitting);
  CHECK_FALSE(t.recovery.wants_care());
  REQUIRE(t.remedy());
  CHECK(t.plan.preconditioner == Preconditioner::kSplitting);
  CHECK(t.recovery.wants_care());
  SECTION("if that fits in memory") {
    REQUIRE(t.remedy());
    CHECK(is_complete(t.plan, t.size));
  }
  SECTION("but not otherwise") { t.size.complete.reset(); }
  CHECK_FALSE(t.remedy());
}

TEST_CASE("a complete factor is never given up") {
  Troubled t;
  t.plan = with_complete_factor(t.plan, t.size);
  CHECK_FALSE(t.remedy());
}

TEST_CASE("a prescribed CCF gets more fill, up to the complete factor") {
  Troubled t;
  t.options.preconditioner = Preconditioner::kCcf;
  t.plan.drop = GENERATE(1e-2, 0.0);
  int steps = 0;
  for (Plan before = t.plan; t.remedy(); before = t.plan) {
    REQUIRE(t.plan.preconditioner == Preconditioner::kCcf);
    REQUIRE((t.plan.eta > before.eta || t.plan.drop < before.drop));
    REQUIRE(++steps < 10);
  }
  CHECK(is_complete(t.plan, t.size));
}

TEST_CASE("prescribed splitting gets only a strict basis, and the baseline nothing") {
  Troubled t;
  t.options.preconditioner = t.plan.preconditioner = Preconditioner::kCholesky;
  CHECK_FALSE(t.remedy());
  t.options.preconditioner = t.plan.preconditioner = Preconditioner::kSplitting;
  CHECK(t.remedy());
  CHECK(t.recovery.wants_care());
  CHECK_FALSE(t.remedy());
}

}  // namespace
}  // namespace ritzlp
