// Quadratic objectives in both formats.
#include "io/files.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp::test {
namespace {

std::string mps() { return contents(data_path("quadratic.mps")); }
std::string lp() { return contents(data_path("quadratic.lp")); }
std::string both_triangles() {
  return replaced(mps(), "QUADOBJ\n", "QMATRIX\n y x -1\n y z 0.5\n");
}

TEST_CASE("every way to write Q gives the same matrix") {
  const Model model = parse(mps()).model;
  CHECK(dense_hessian(model) == Values{2, -1, 0, -1, 4, 0.5, 0, 0.5, 1});
  for (const std::string& text :
       {replaced(mps(), "QUADOBJ", "QSECTION cost"), both_triangles(), lp(),
        replaced(mps(), " x y -1", " y x -1"), replaced(lp(), " ^ 2", "^2"),
        replaced(lp(), "] / 2", "]/2"), replaced(lp(), "4 y ^ 2", "4 y * y"),
        replaced(lp(), "- 2 x * y", "- x * y - y * x"), replaced(lp(), "[ 2 x", "[\n+2 x"),
        replaced(lp(), "\n", "\r\n"), replaced(mps(), "\n", "\r\n")}) {
    CAPTURE(text);
    check_same(parse(text).model, model);
  }
}

TEST_CASE("Q survives writing and reading") {
  const ScratchFolder folder;
  const Model model = parse(mps()).model;
  for (const char* name : {"m.mps", "m.lp"}) {
    write_model(folder / name, model);
    check_same(read_model(folder / name), model);
  }
}

TEST_CASE("a Q whose convention is unclear is refused with its line") {
  check_refused(replaced(both_triangles(), "QMATRIX", "QUADOBJ"), "QMATRIX lists both triangles");
  check_refused(replaced(mps(), "QUADOBJ", "QMATRIX"), "m:15: ");
  check_refused(replaced(both_triangles(), "y x -1", "y x -3"), "differs from its mirror image");
  check_refused(replaced(mps(), " z z 1", " z w 1"), "m:18: column 'w' is not declared");
  check_refused(replaced(mps(), "QUADOBJ", "QSECTION total"), "m:13: the quadratic row 'total'");
  check_refused(replaced(lp(), "] / 2", "]"), "expected / 2");
  check_refused(replaced(lp(), "z ^ 2", "z ^ 3"), "m:3: expected the exponent 2");
  check_refused(replaced(lp(), "x + y + z", "x + [ y ^ 2 ]"), "m:5: a quadratic term in a row");
}

}  // namespace
}  // namespace ritzlp::test
