"""ritzlp-cbc with the command lines of Pyomo and linopy, read back by the rules that they apply."""

import re

from support.programs import CASES, CBC, LAUNCH, SHIPPING, ProgramTest

PYOMO_MODEL = """\\* Source Pyomo model name=unknown *\\

max
x1:
+50 x2
+40 x3
+0 x6

s.t.

c_u_x4_:
+4 x2
+2 x3
<= 120

c_u_x5_:
+2 x2
+3 x3
<= 90

bounds
   0 <= x2 <= +inf
   0 <= x3 <= +inf
   0 <= x6 <= 0
end
"""

LINOPY_MODEL = """min

obj:

+1e-7 x0
+3e-7 x1

s.t.

c0:
+1.0 x0
+1.0 x1
>= +10.0

bounds

+0.0 <= x0 <= +4.0
+0.0 <= x1 <= +inf
end
"""


class Callers(ProgramTest):
    def solution(self, name):
        """The first line, and the lines after it as (index, name, primal, dual)."""
        header, *lines = self.read(name).splitlines()
        fields = [line.split() for line in lines]
        return header, [(int(k), key, float(x), float(y)) for k, key, x, y in fields]

    def test_pyomo_probes(self):
        # A launcher that cannot start shows that none is used.
        broken = {"RITZLP_LAUNCHER": "absent-launcher"}
        banner = self.execute(CBC, "-stop", environment=broken).stdout
        version = re.search(r"[0-9]+(\.[0-9]+){1,3}", banner)[0]
        self.assertGreaterEqual(tuple(map(int, version.split("."))), (2, 10, 2))
        done = self.execute(CBC, "dummy", "-AMPL", "-stop", environment=broken)
        self.assertIn("No match for AMPL", done.stdout)

    def test_pyomo_solve(self):
        self.write("a.pyomo.lp", PYOMO_MODEL)
        line = "-sec 600 -timeMode elapsed -ratio 0.1 -printingOptions all -import a.pyomo.lp"
        line += " -mipstart a.cbc.soln -stat=1 -solve -solu a.pyomo.soln"
        environment = {"RITZLP_LAUNCHER": f'"{LAUNCH}"', "RITZLP_RANKS": "2"}
        log = self.execute(CBC, *line.split(), environment=environment).stdout
        self.assertIn("on 2 ranks", log)
        self.assertIn("\nResult - Optimal solution found\nObjective value: 172", log)
        self.assertIn("Maximization problem reformulated as minimization", log)
        header, lines = self.solution("a.pyomo.soln")
        self.assertEqual(header.split()[0], "Optimal")
        self.assert_close(float(header.split()[-1]), 1725)
        expected = [(0, "c_u_x4_", 120, 8.75), (1, "c_u_x5_", 90, 7.5),
                    (0, "x2", 22.5, 0), (1, "x3", 15, 0), (2, "x6", 0, 0)]
        self.assertEqual([each[:2] for each in lines], [each[:2] for each in expected])
        for found, wanted in zip(lines, expected):
            self.assert_close(found[2], wanted[2])
            self.assert_close(found[3], wanted[3])

    def test_linopy_solve_through_a_link_named_cbc(self):
        self.write("m.lp", LINOPY_MODEL)
        (self.folder / "cbc").symlink_to(CBC)
        line = "./cbc -printingOptions all -import m.lp -threads 4 -solve -solu m.sol -basisO m.bas"
        self.execute(*line.split())
        header, lines = self.solution("m.sol")
        objective = re.match(r"Optimal.* - objective value (-?\d+\.?\d*)$", header)[1]
        self.assertAlmostEqual(float(objective), 2.2e-6, delta=1e-7)
        self.assertEqual([each[1] for each in lines], ["c0", "x0", "x1"])
        self.assertEqual({path.name for path in self.folder.iterdir()},
                         {"cbc", "m.lp", "m.sol", "m.bas"})

    def test_an_unfinished_run_does_not_read_as_optimal(self):
        model = self.generate()
        for limit, reason in (("sec", "time"), ("maxIt", "iterations")):
            log = self.execute(CBC, model, limit, 0, "solve", "solution", "out").stdout
            words = self.solution("out")[0].split()
            self.assertEqual(words[:3], ["Stopped", "on", reason])
            self.assertNotEqual(words[4], "objective")
            self.assertNotIn("Optimal", log)

    def test_integer_models_need_a_request_for_the_relaxation(self):
        model = CASES / "integer.mps"
        self.execute(CBC, model, "initialSolve", "solution", "out")
        self.assertTrue(self.read("out").startswith("Optimal"))
        done = self.execute(CBC, model, "-barrier", "-solve", "-solu", "out", code=2)
        self.assertIn("--relax", done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [], "the earlier solution must be gone")
        self.execute(CBC, model, "branch", "solu", "out", environment={"RITZLP_OPTIONS": "--relax"})
        self.assertTrue(self.read("out").startswith("Optimal"))

    def test_refusals(self):
        self.write("m.lp", LINOPY_MODEL)
        for arguments, environment, cause in (
            (["m.lp", "-objectiveScale", "-1", "solve"], {}, "objectiveScale"),
            (["m.lp", SHIPPING, "solve"], {}, "only model"),
            (["m.lp", "solve", "solution"], {}, "needs a value"),
            (["m.lp", "solve", "solution", "m.lp"], {}, "overwrite"),
            ([SHIPPING, "solve", "solu", "m.lp"], {"RITZLP_OPTIONS": "--start=m.lp"}, "overwrite"),
            (["solve"], {}, "no model"),
            (["m.lp", "solve"], {"RITZLP_RANKS": "two"}, "RITZLP_RANKS"),
            (["m.lp", "solve"], {"RITZLP_LAUNCHER": "absent-launcher"}, "absent-launcher"),
        ):
            done = self.execute(CBC, *arguments, code=2, environment=environment)
            self.assertIn(cause, done.stderr)
        self.assertEqual(self.read("m.lp"), LINOPY_MODEL)
