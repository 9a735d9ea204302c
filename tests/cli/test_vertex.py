"""--crossover and --write-basis, and verify of their results."""

import csv
import json
import shutil
import unittest

from support.programs import CASES, CBC, SHIPPING, ProgramTest

# Every point of an edge is optimal, so without presolve the interior solution has x = y = 1.5.
EDGE = "Max\n x + y + 2 z\nst\n a: x + y <= 3\n b: x - y + z <= 9\nBounds\n z <= 1\nEnd\n"
# The duals of its vertex reach 1e12, and their rounding alone is more than the check forgives.
HUGE_DUALS = "wide-range.lp"


class Vertex(ProgramTest):
    def cross(self, model, *options, ranks=None):
        self.log = self.ritzlp(model, "--write-basis", "v.bas", "--solution", "v.json",
                               "--json", "run.json", *options, ranks=ranks).stdout
        return self.read_json("v.json")

    def test_an_edge_ends_at_a_vertex_on_any_rank_count(self):
        self.write("m.lp", EDGE)
        for ranks, options in ((None, []), (3, ["--no-presolve", "--preset", "paper"])):
            columns = self.cross("m.lp", *options, ranks=ranks)["columns"]
            self.assertEqual(sorted(zip(columns["value"], columns["basis"])),
                             [(0, "lower"), (1, "upper"), (3, "basic")])
            basic = columns["name"][columns["basis"].index("basic")]
            self.assertEqual([line.split() for line in self.read("v.bas").splitlines()[1:]],
                             [["XU", basic, "a"], ["UL", "z", "_dummy_"], ["ENDATA"]])
            record = self.read_json("run.json")
            self.assertEqual((record["vertex"], record["objective"]), (True, 5))
            self.assertIn("crossover", [phase["name"] for phase in record["phases"]])

    def test_every_case_with_an_optimum(self):
        with (CASES / "expected.tsv").open(encoding="utf-8") as table:
            names = [case["file"] for case in csv.DictReader(table, delimiter="\t")
                     if case["status"] == "optimal" and case["file"] != "quadratic.mps"]
        self.assertTrue(names)
        for name in names:
            with self.subTest(name):
                self.cross(CASES / name, "--relax")
                verdict = self.ritzlp("verify", CASES / name, "v.json", "--relax").stdout
                if name == HUGE_DUALS and not self.read_json("run.json")["vertex"]:
                    self.assertIn("the interior solution is kept", self.log)
                    self.assertIn("Accepted: optimal,", verdict)
                else:
                    self.assertIn("Accepted: optimal vertex", verdict)

    def test_names_with_blanks_are_closed_up_unless_they_would_collide(self):
        for other, written in (("Y", "X1"), ("X1", "X_1")):
            self.write("m.mps", "NAME\nROWS\n N  COST\n G  ROW A\nCOLUMNS\n" + "".join(
                f"    {name:<8}  COST      {cost:12}   ROW A     {1:12}\n"
                for name, cost in (("X 1", 1), (other, 2)))
                + f"RHS\n    RHS       ROW A     {1:12}\nENDATA\n")
            self.cross("m.mps")
            self.assertEqual(self.read("v.bas").splitlines()[1].split(), ["XL", written, "ROWA"])

    def test_verify_rejects_a_false_basis(self):
        solution = self.cross(SHIPPING)
        statuses = solution["columns"]["basis"]
        largest = max(range(len(statuses)), key=solution["columns"]["value"].__getitem__)
        statuses[statuses.index("lower")], statuses[largest] = statuses[largest], "lower"
        self.write("v.json", json.dumps(solution))
        self.assertIn("off its bound", self.ritzlp("verify", SHIPPING, "v.json", code=1).stdout)
        statuses[0] = "superbasic"
        self.write("v.json", json.dumps(solution))
        self.assert_refused("verify", SHIPPING, "v.json", cause="columns.basis[0]")

    def test_without_an_optimum_there_is_no_basis(self):
        done = self.ritzlp(self.generate(), "--write-basis", "v.bas", "--solution", "v.json",
                           "--max-iterations", 2, "--quiet", code=3)
        self.assertIn("v.bas is not written", done.stderr)
        self.assertFalse((self.folder / "v.bas").exists())
        self.assertNotIn("basis", self.read_json("v.json")["columns"])

    def test_the_basis_may_not_replace_the_model(self):
        self.write("m.lp", EDGE)
        self.assert_refused("m.lp", "--write-basis", "m.lp", cause="overwrite")

    def test_cbc_gives_a_vertex_unless_told_not_to(self):
        self.write("m.lp", EDGE)
        for words, is_vertex in (([], True), (["crossover", "off"], False)):
            self.execute(CBC, "m.lp", *words, *"presolve off solve printi all solu out".split())
            values = [float(line.split()[2]) for line in self.read("out").splitlines()[3:]]
            self.assertEqual(sorted(values) == [0, 1, 3], is_vertex, values)

    @unittest.skipUnless(shutil.which("clp"), "clp is not installed")
    def test_clp_finds_the_basis_optimal(self):
        model = self.generate()
        self.cross(model, ranks=2)
        log = self.execute("clp", model, "-presolve", "off", "-basisIn", "v.bas", "-dualS").stdout
        self.assertRegex(log, r"Optimal objective \S+ - 0 iterations")
