#include "io/files.hpp"

namespace ritzlp::test {
namespace {

std::string plain() { return contents(case_path("plain.lp")); }
std::string edited(const std::string& from, const std::string& to) {
  return replaced(plain(), from, to);
}

void check_plain(const std::string& text) {
  CAPTURE(text);
  check_same(parse(text).model, parse(plain()).model);
}

TEST_CASE("LP: the reference model is its MPS twin") {
  check_same(parse(plain()).model, read_model(case_path("objsense-inline.mps")));
}

TEST_CASE("LP: other spellings give the same model") {
  check_plain(contents(case_path("repeated-terms.lp")));
  check_plain(contents(case_path("left-constant.lp")));
  for (const char* rows : {"st", "S.T.", "such that", "SUBJECT  TO"}) {
    check_plain(edited("Subject To", rows));
  }
  check_plain(edited("Maximize\n profit:", "MAX"));
  check_plain(edited("Subject To\n", "st"));
  check_plain(edited(" + ", "+"));
  check_plain(edited(" + ", "\n + \\ more\n"));
  check_plain(edited(" + ", " - -"));
  check_plain(edited("3 shelf", "3shelf"));
  check_plain(edited("3 shelf", ".3e+1\nshelf"));
  check_plain(edited("3 shelf", "3 * shelf"));
  check_plain(edited("<=", "=<"));
  check_plain(edited("<=", "<"));
  check_plain(edited(":", " :"));
  check_plain(edited("desk + shelf <= 4", "4 >= desk + shelf"));
  check_plain(edited("desk <= 3", "3 >= desk >= 0"));
  check_plain(edited("Bounds", "\\* two\nlines *\\\nBounds"));
  check_plain(edited("Bounds", "\\* one line\nBounds\n\\* another *\\"));
  check_plain(edited("End", "Generals\nBinary\nSemi-Continuous\nSOS\nEnd"));
}

TEST_CASE("LP: sections may share a line") {
  const auto check_joined = [](const std::string& text) {
    CAPTURE(text);
    check_same(parse(replaced(text, "\n", " "), true).model, parse(text, true).model);
  };
  for (const char* objective : {"2 a + 3 b", "obj: a + 5", "", "obj:", "a + 2 gen"}) {
    for (const char* rows : {"", "Subject To\n a + b >= 4\n", "st\n c: 9 >= a\n d: b = 1\n"}) {
      for (const char* rest : {"", "Bounds\n a <= 3\n b free\n", "Bounds\n 1 <= a\nBin\n a b\n",
                               "Generals\n a\nBinaries\n b\nSemi-Continuous\n"}) {
        check_joined(std::string("Minimize\n") + objective + "\n" + rows + rest + "End\n");
      }
    }
  }
  check_joined("max\n a\nst\n -a >= -4\nbounds\n -1 <= a\nend");
  check_joined("max\n a\nst\n 0 >= 1\nend");
  check_refused("min gen\nst\n x <= 4 gen\nend", "m:3: expected the row to end");
  CHECK(parse("min x\nbin\n x gen y\nend", true).model.column_upper == Values{1, 1, 1});
}

TEST_CASE("LP: the layouts of modelling tools") {
  for (const char* name : {"pyomo", "jump", "linopy", "gurobi", "cplex"}) {
    CAPTURE(name);
    const auto [model, warnings] = parse(contents(data_path(name + std::string("-style.lp"))));
    CHECK(warnings.empty());
    CHECK(model.sense == Sense::kMaximize);
    CHECK(model.cost == Values{3, 2, 1, -1});
    CHECK(dense(model) == Values{1, 1, 0, 0, 1, 3, -1, 0, 1, 0, -0.5, 1});
    CHECK(model.row_lower == Values{-kInfinity, -9, 6});
    CHECK(model.row_upper == Values{4, kInfinity, 6});
    CHECK(model.column_lower == Values{0, -kInfinity, -kInfinity, 1});
    CHECK(model.column_upper == Values{3, kInfinity, -2, 1});
  }
  check_same(read_model(data_path("glpk.lp")), read_model(data_path("pulp.lp")));
}

TEST_CASE("LP: a column may have a keyword's name, or subscripts") {
  for (const char* name : {"gen", "bin", "end", "max", "st", "free", "bound", "e1", "x[-1,a+b]",
                           "x(a-b)", "~r_1", "a.b", "x(1"}) {
    CAPTURE(name);
    const Model model = parse(edited("desk", name)).model;
    check_same_numbers(model, parse(plain()).model);
    CHECK(model.column_names[0] == name);
  }
  const std::string listed = replaced(edited("End", "Binaries\ndesk\nshelf\nEnd"), "desk", "gen");
  CHECK(parse(listed, true).model.column_upper == Values{1, 1});
}

TEST_CASE("LP: constants, ranges and rows without columns") {
  const Model model = parse(
                          "min\n 2 + x - 7\nst\n a: -1 <= x + 1 <= 5\n b: 8 >= 2\n x >= 3\n"
                          " c: 0 >= 1\n d: <= 2\n e: x - x = 0\n 7: x <= 1e30\nend")
                          .model;
  CHECK(model.offset == -5);
  CHECK(model.row_names == Names{"a", "b", "c", "d", "e", "7"});
  CHECK(model.row_lower == Values{-2, 3, 1, -kInfinity, 0, -kInfinity});
  CHECK(model.row_upper == Values{4, 8, kInfinity, 2, 0, kInfinity});
  CHECK(dense(model) == Values{1, 2, 0, 0, 0, 1});
  CHECK(model.matrix.nonzeros() == 3);
}

TEST_CASE("LP: the objective and the rows may be missing") {
  CHECK(parse("min\nst\n x >= 1\nend").model.cost == Values{0});
  CHECK(parse("min\n obj:\nst\n -x >= 1\nend").model.cost == Values{0});
  const Model model = parse("min x + 1\nbounds\n -1 <= x\n y = 2\nend").model;
  CHECK(model.rows() == 0);
  CHECK(model.offset == 1);
  CHECK(model.column_lower == Values{-1, 2});
}

TEST_CASE("LP: every row gets a name of its own") {
  const Reading reading =
      parse("min x\nst\n x >= 1\n R1: x >= 2\n a: x >= 3\n a: x >= 4\n -x <= 5\nend");
  CHECK(reading.model.row_names == Names{"R1_2", "R1", "a", "a_2", "R5"});
  check_contains(reading.warnings, "m:6: 'a' names more than one row");
}

TEST_CASE("LP: a negative upper bound leaves the lower one at zero") {
  const Reading reading = parse(edited("desk <= 3", "desk <= -3"));
  CHECK(reading.model.column_lower[0] == 0);
  check_contains(reading.warnings, "m:8: 'desk' has a negative upper bound");
}

TEST_CASE("LP: the constant that GLPK leaves in a comment is pointed out") {
  const Reading reading = parse(edited("Subject", "\\* constant term = 5 *\\\nSubject"));
  CHECK(reading.model.offset == 0);
  check_contains(reading.warnings, "m:4: '\\* constant term = 5 *\\' is how GLPK");
}

TEST_CASE("LP: a huge cost is kept, and an infinite one is 1e30") {
  const Model model = parse(
                          "min 1e20 a - 2.5e300 b + inf c - Infinity * d + 1e999\n e\n"
                          " + 6e19 f + 6e19 f + 1e308 g + 1e308 g\nst\n a >= 1\nend")
                          .model;
  CHECK(model.cost == Values{1e20, -2.5e300, 1e30, -1e30, 1e30, 1.2e20, 1e30});
  check_refused(edited("2 shelf", "1e30"), "m:3: coefficient '1e30' is infinite");
  check_refused(edited("3 shelf", "inf shelf"), "m:6: 'inf' is not a finite number");
  check_refused(edited("3 shelf", "6e19 shelf + 6e19 shelf"), "m:6: the coefficient of 'shelf'");
}

TEST_CASE("LP: integer columns need relax") {
  const std::string text = edited("End", "Generals\n desk\nBinaries\n shelf\nEnd");
  check_refused(text, "m:10: column 'desk' is integer; give --relax");
  CHECK(parse(text, true).model.column_upper == Values{3, 1});
}

TEST_CASE("LP: faults are refused with their line and cause") {
  check_refused(edited("<= 4", "<= 4,5"), "found '4,5'");
  check_refused(edited("<= 4", "<= 4 + shelf"), "m:5: expected the row to end");
  check_refused(edited("<= 4", "<= shelf"), "m:5: expected a number");
  check_refused(edited("<= 4", "<= nan"), "m:5: expected a number");
  check_refused(edited("<= 4", ">= inf"), "m:5: the row has an infinite side");
  check_refused(edited("<= 4", ""), "m:6: expected +, -, <=, >= or =");
  check_refused(edited("wood:", "wood: 5 >="), "m:5: the two comparisons");
  for (const char* term : {"3,5 shelf", "1/3 shelf", "3×shelf", "3 –shelf", "3 000 shelf",
                           "3(shelf + desk)", "desk shelf"}) {
    check_refused(edited("3 shelf", term), "m:6: expected");
  }
  check_refused(edited("3 shelf", "NaN shelf"), "m:6: 'NaN' is not a finite number");
  check_refused(edited("2 shelf", "inf"), "m:3: 'inf' is not a finite number");
  check_refused(edited("3 shelf", "1e30 shelf"), "m:6: coefficient '1e30' is infinite");
  check_refused(edited("desk <= 3", "2 desk <= 3"), "m:8: expected <=, >= or =");
  check_refused(edited("Subject To\n", ""), "m:4: expected +, - or Subject To");
  check_refused(edited("Maximize\n", ""), "m:2: expected Minimize or Maximize");
  check_refused(edited("Bounds", "Minimize\n desk\nBounds"), "m:7: a second objective");
  check_refused(edited("End\n", ""), "m:8: the file ends without End");
  check_refused(plain() + "Generals\n desk\n", "m:10: section 'Generals' follows End");
  check_refused("max: 3x + 2y;\nc1: x + y <= 4;\n", "lp_solve");
}

TEST_CASE("LP: what is not an LP is refused, even with relax") {
  check_refused(edited("2 shelf", "2 shelf ^ 2"), "m:3: a quadratic term", true);
  check_refused(edited("3 shelf", "desk * shelf"), "m:6: a quadratic term", true);
  check_refused(edited("wood:", "wood: b = 1 ->"), "m:5: an indicator constraint", true);
  check_refused(edited("End", "SOS\n s: S1:: desk:1 shelf:2\nEnd"), "m:9: section 'SOS'", true);
  check_refused(edited("End", "Semi-Continuous\n desk\nEnd"), "'Semi-Continuous'", true);
  check_refused(edited("End", "General Constraints\n g: y = ABS ( desk )\nEnd"), "m:9: section",
                true);
  check_refused(edited("Maximize", "Maximize multi-objectives"), "multi-objective", true);
}

}  // namespace
}  // namespace ritzlp::test
