#include "runtime/launcher.hpp"

#include <cstdlib>

#include "ritzlp/error.hpp"
#include "support/catch.hpp"

namespace ritzlp::runtime {
namespace {

Launch plan_under(const char* launcher, std::optional<int> ranks = std::nullopt) {
  setenv("RITZLP_LAUNCHER", launcher, 1);
  return plan_launch(ranks);
}

TEST_CASE("the launcher goes before the number of ranks") {
  CHECK(plan_under("").launcher.empty());
  CHECK(plan_under(" ", 2).launcher == Words{"mpirun", "-n", "2"});
  CHECK(plan_under("srun\t -n ", 8).launcher == Words{"srun", "-n", "8"});
  CHECK(plan_lone_process().launcher.empty());
}

TEST_CASE("quotes and backslashes keep a word whole") {
  CHECK(plan_under(R"("a b" 'c "d"' e\ f "")").launcher == Words{"a b", "c \"d\"", "e f", ""});
  CHECK(plan_under(R"(-x="a b" -y='c d')").launcher == Words{"-x=a b", "-y=c d"});
  CHECK(plan_under(R"(al's a\b "c\"\\\d")").launcher == Words{"al's", R"(a\b)", R"(c"\\d)"});
  CHECK_THROWS_AS(plan_under("mpirun \"-n"), InputError);
}

TEST_CASE("ranks are left unbound unless the user places them") {
  const char* policy = "OMPI_MCA_hwloc_base_binding_policy";
  unsetenv(policy);
  CHECK(plan_under("/opt/cpu/mpirun -n", 2).environment.at(policy) == "none");
  CHECK(!plan_under("mpirun --map-by slot:PE=2 -n", 2).environment.contains(policy));
  setenv(policy, "core", 1);
  CHECK(plan_under("", 2).environment.at(policy) == "core");
}

}  // namespace
}  // namespace ritzlp::runtime
