#include "io/files.hpp"

namespace ritzlp::test {
namespace {

std::string plain() { return contents(case_path("plain.mps")); }
std::string edited(const std::string& from, const std::string& to) {
  return replaced(plain(), from, to);
}
std::string with_bounds(const std::string& lines) { return edited(" UP bnd desk 3\n", lines); }

void check_plain(const std::string& text) {
  CAPTURE(text);
  check_same(parse(text).model, parse(plain()).model);
}

TEST_CASE("MPS: the reference model") {
  const auto [model, warnings] = parse(plain());
  CHECK(model.name == "demo");
  CHECK(model.sense == Sense::kMinimize);
  CHECK(model.row_names == Names{"wood", "labour"});
  CHECK(model.column_names == Names{"desk", "shelf"});
  CHECK(model.cost == Values{-3, -2});
  CHECK(dense(model) == Values{1, 1, 1, 3});
  CHECK(model.row_lower == Values{-kInfinity, -kInfinity});
  CHECK(model.row_upper == Values{4, 9});
  CHECK(model.column_lower == Values{0, 0});
  CHECK(model.column_upper == Values{3, kInfinity});
  CHECK(warnings.empty());
}

TEST_CASE("MPS: other spellings give the same model") {
  for (const char* name :
       {"windows", "no-set-names", "d-exponent", "extra-free-rows", "huge-is-infinite"}) {
    check_plain(contents(case_path(name + std::string(".mps"))));
  }
  check_plain(edited("\n ", "\n"));
  check_plain(replaced(edited("\n ", "\n"), "rhs", "RHS"));
  check_plain(edited("\n", "\n  "));
  check_plain(edited("\n", "\n* ROWS\n\n   * a note on it\n"));
  check_plain(edited("NAME demo\n", ""));
  check_plain(replaced(replaced(edited("COLUMNS", "Columns"), " L ", " l "), "UP", "up"));
  check_plain(edited("desk labour 1", "desk labour +1.0E0 $ hours"));
  check_plain(edited("desk labour 1", "desk labour 1 wood 0"));
  check_plain(edited(" L labour", "LAZYCONS\n L labour"));
  check_plain(edited("labour 9", "labour 9\n rhs wood 4"));
  check_plain(plain() + "\x1a");
}

TEST_CASE("MPS: the records of a column need not be adjacent") {
  const std::string moved = replaced(edited(" desk labour 1\n", ""), "RHS", " desk labour 1\nRHS");
  check_plain(moved);
  const Model model = parse(replaced(moved, "RHS", " stool cost 7 labour 5\nRHS")).model;
  CHECK(model.column_names == Names{"desk", "shelf", "stool"});
  CHECK(model.cost == Values{-3, -2, 7});
  CHECK(dense(model) == Values{1, 1, 0, 1, 3, 5});
}

TEST_CASE("MPS: a name may look like a keyword, a comment or a number") {
  for (const char* name :
       {"RHS", "NAME", "ENDATA", "MARKER", "SOS", "*x", "$x", "1e5", "abcdefghi"}) {
    CAPTURE(name);
    check_same_numbers(parse(edited("desk", name)).model, parse(plain()).model);
    check_same_numbers(parse(edited("labour", name)).model, parse(plain()).model);
  }
}

TEST_CASE("MPS: fixed columns allow spaces in names") {
  const std::string text = contents(data_path("fixed.mps"));
  const Model model = parse(text).model;
  CHECK(model.row_names == Names{"OAK WOOD", "MAN HRS"});
  CHECK(model.column_names == Names{"MY DESK", "A SHELF"});
  CHECK(dense(model) == Values{1, 1, 1, 3});
  CHECK(model.row_lower == Values{-kInfinity, 2});
  CHECK(model.row_upper == Values{4, 9});
  CHECK(model.column_lower == Values{0, -kInfinity});
  check_same_numbers(parse(replaced(text, "MY DESK", "M\xdd DESK")).model, model);
  check_refused(replaced(text, "-2.", "-2x"), "m:9: '-2x' is not a number");
}

TEST_CASE("MPS: sense, constant and choice of the objective") {
  CHECK(parse(contents(case_path("constant.mps"))).model.offset == -5);
  for (const char* sense : {"OBJSENSE MAX\n", "OBJSENSE\n    MAXIMIZE\n", "objsense\nmax\n"}) {
    CHECK(parse(edited("ROWS", sense + std::string("ROWS"))).model.sense == Sense::kMaximize);
    CHECK(parse(sense + plain()).model.sense == Sense::kMaximize);
  }
  const std::string two = contents(case_path("extra-free-rows.mps"));
  CHECK(parse(replaced(two, "ROWS", "OBJNAME\n report\nROWS")).model.cost == Values{0, -100});
  CHECK(parse("ROWS\n G r\nCOLUMNS\n x r 1\nENDATA").model.cost == Values{0});
}

TEST_CASE("MPS: PuLP's comment sets the sense unless OBJSENSE does") {
  const Reading pulp = parse(contents(data_path("pulp.mps")));
  check_same(pulp.model, read_model(data_path("pulp.lp")));
  check_contains(pulp.warnings, "m:1: '*SENSE:Maximize'");
  CHECK(parse("*SENSE:Maximize\nOBJSENSE MIN\n" + plain()).model.sense == Sense::kMinimize);
}

TEST_CASE("MPS: under GLPK's header the constant is not negated") {
  for (const char* name : {"glpk-fixed.mps", "glpk-free.mps"}) {
    const std::string text = contents(data_path(name));
    CHECK(parse(text).model.offset == 100);
    check_contains(parse(text).warnings, "m:1: '* Problem:    k' opens GLPK's header");
    CHECK(parse(replaced(text, "Problem:    k", "Problem:")).model.offset == 100);
    CHECK(parse(replaced(text, "100", "0")).warnings.empty());
    const Reading other = parse(replaced(text, "* Class:", "* Kind:"));
    CHECK(other.model.offset == -100);
    CHECK(other.warnings.empty());
  }
}

TEST_CASE("MPS: a huge cost is kept, and an infinite one is 1e30") {
  const auto cost = [](const std::string& number) {
    return parse(edited("cost -3", "cost " + number)).model.cost[0];
  };
  CHECK(cost("1e20") == 1e20);
  CHECK(cost("-2.5e300") == -2.5e300);
  CHECK(cost("inf") == 1e30);
  CHECK(cost("-1e999") == -1e30);
}

TEST_CASE("MPS: ranges") {
  const Model model = read_model(case_path("ranges.mps"));
  CHECK(model.row_lower == Values{10, 7, 10, 5});
  CHECK(model.row_upper == Values{12, 10, 14, 10});
}

TEST_CASE("MPS: bounds") {
  const auto check = [](const std::string& lines, double lower, double upper, bool warns = false) {
    CAPTURE(lines);
    const Reading reading = parse(with_bounds(lines + '\n'), true);
    CHECK(reading.model.column_lower[0] == lower);
    CHECK(reading.model.column_upper[0] == upper);
    CHECK(reading.warnings.empty() != warns);
  };
  check(" LO b desk -1", -1, kInfinity);
  check(" FX b desk -2", -2, -2);
  check(" FR b desk", -kInfinity, kInfinity);
  check(" FR desk", -kInfinity, kInfinity);
  check(" MI desk 0", -kInfinity, kInfinity);
  check(" UP b desk 4\n MI b desk", -kInfinity, 4);
  check(" FR b desk\n UP b desk 4", -kInfinity, 4);
  check(" LO b desk 1\n PL b desk", 1, kInfinity);
  check(" LO b desk -Infinity\n UP b desk 1e999", -kInfinity, kInfinity);
  check(" UP b desk 0", 0, 0);
  check(" UP b desk -2", -kInfinity, -2, true);
  check(" UP b desk -2\n LO b desk 0", 0, -2);
  check(" UP b desk 4\n UP b desk 5", 0, 5, true);
  check(" UP b desk 4\n UP other desk 5", 0, 4, true);
  check(" BV b desk", 0, 1);
  check(" LI b desk 2\n UI b desk 6", 2, 6);
}

TEST_CASE("MPS: only the first right-hand side counts") {
  const Reading reading = parse(edited("BOUNDS", " other wood 1\n other labour 2\nBOUNDS"));
  CHECK(reading.model.row_upper == Values{4, 9});
  check_contains(reading.warnings, "m:13: 'other' is not the first set");
  check_contains(reading.warnings, "(1 more like it)");
}

TEST_CASE("MPS: integer columns need relax") {
  const std::string text = contents(case_path("integer.mps"));
  check_same(parse(text, true).model, parse(plain()).model);
  const Reading unbounded = parse(replaced(text, " UP bnd desk 3\n", ""), true);
  CHECK(unbounded.model.column_upper == Values{1, kInfinity});
  check_contains(unbounded.warnings, "between 0 and 1");
  check_refused(with_bounds(" BV b desk\n"), "m:14: column 'desk' is integer; give --relax");
}

TEST_CASE("MPS: a column that only BOUNDS names has no entries") {
  const auto with_bounds = [](const std::string& records) {
    return edited("ENDATA", records + "ENDATA");
  };
  const auto [model, warnings] =
      parse(with_bounds(" UP bnd stool 5\n FR bnd 17\n LO bnd stool 2\n LO bnd desk 1\n"));
  CHECK(model.column_names == Names{"desk", "shelf", "stool", "17"});
  CHECK(model.column_lower == Values{1, 0, 2, -kInfinity});
  CHECK(model.column_upper == Values{3, kInfinity, 5, kInfinity});
  CHECK(model.matrix.nonzeros() == 4);
  CHECK(model.cost[2] == 0);
  check_contains(warnings, "m:15: 'stool' does not occur in COLUMNS");
  check_contains(warnings, "(1 more like it)");
  check_refused(with_bounds(" UP bnd 5\n"), "m:15: expected a bound type, a set name");
  check_refused(with_bounds(" BV bnd stool\n"), "m:15: column 'stool' is integer");
}

TEST_CASE("MPS: faults are refused with their line and cause") {
  check_refused(edited("shelf labour", "shelf labor"), "m:10: row 'labor' is not declared");
  check_refused(edited(" L labour", " L wood"), "m:5: row 'wood' is declared twice");
  check_refused(edited(" L labour", " X labour"), "m:5: expected a row type");
  check_refused(edited("desk labour", "desk wood"), "m:8: column 'desk' has a duplicate entry");
  check_refused(edited("RHS", " desk wood 2\nRHS"), "m:11: column 'desk' has a duplicate entry");
  check_refused(edited("RHS", " desk cost 2\nRHS"), "duplicate entry in row 'cost'");
  check_refused(edited("labour 9", "wood 9"), "m:12: row 'wood' has a duplicate right-hand side");
  for (const char* number : {"NaN", "4x", "1e", "--4", "+-4", ".", "-", "0x10", "1.2.3", "1dd2"}) {
    check_refused(edited("wood 4", "wood " + std::string(number)), "is not a number");
  }
  check_refused(edited("labour 3", "labour 1e30"), "m:10: coefficient '1e30' is infinite");
  check_refused(edited("wood 4", "wood -inf"), "m:12: row 'wood' cannot have an infinite");
  check_refused(with_bounds(" LO b desk 1e30\n"), "m:14: column 'desk' has an infinite bound");
  check_refused(with_bounds(" UP b desk\n"), "m:14: expected a bound type, a set name");
  check_refused(with_bounds(" XX b desk 1\n"), "m:14: expected a bound type (UP");
  check_refused(edited("labour 3", "labour"), "m:10: expected a column name and");
  check_refused(edited("ROWS", "OBJSENSE\nROWS"), "m:3: expected MIN or MAX");
  check_refused(edited("ROWS", "OBJNAME wood\nROWS"), "m:2: objective 'wood' is not an N row");
  check_refused(edited("BOUNDS", "COLUMNS"), "m:13: section 'COLUMNS' is out of order");
  check_refused(edited("BOUNDS", "BOUNDZ"), "m:13: expected a known section");
}

TEST_CASE("MPS: what is not an LP is refused, even with relax") {
  for (const char* section :
       {"QSECTION wood", "QCMATRIX wood", "CSECTION k 0 QUAD", "SOS", "INDICATORS"}) {
    check_refused(edited("ENDATA", section + std::string("\nENDATA")), "not part of a linear",
                  true);
  }
  check_refused(with_bounds(" SC b desk 4\n"), "semi-continuous", true);
  check_refused(edited("RHS", " s 'MARKER' 'SOSORG'\nRHS"), "SOSORG", true);
  check_refused(edited(" N cost", " N cost 2 1 0 0"), "multi-objective", true);
  check_refused(plain() + "NAME q\nQSECTION\n desk desk 1\nENDATA\n", "follows ENDATA");
}

}  // namespace
}  // namespace ritzlp::test
