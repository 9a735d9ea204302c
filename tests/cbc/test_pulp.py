"""Real PuLP, through ritzlp-cbc on 2 ranks and through real CBC."""

import os
import shutil
import sys
import unittest
from unittest import mock

from support.programs import CBC, LAUNCH, ROOT, ProgramTest

try:
    import pulp
except ImportError:
    pulp = None


def diet(sense=1, category="Continuous"):
    """Its optimum is unique, in the primal and in the dual."""
    oats = pulp.LpVariable("oats", 0, 4, category)
    milk, beans, pie = (pulp.LpVariable(name, 0) for name in ("milk", "beans", "pie"))
    spare = pulp.LpVariable("spare")
    model = pulp.LpProblem("diet", sense)
    model += sense * (3 * oats + 9 * milk + 7 * beans + 40 * pie + 0.5 * spare + 11)
    model += 110 * oats + 160 * milk + 260 * beans + 420 * pie >= 2000, "energy"
    model += 2 * oats + 285 * milk + 80 * beans + 22 * pie >= 800, "calcium"
    model += oats + milk + beans + pie <= 30, "volume"
    model += spare - milk == -5, "balance"
    return model


@unittest.skipUnless(pulp and shutil.which("cbc"), "needs PuLP and cbc")
class Pulp(ProgramTest):
    def solve(self, model, path=CBC, **options):
        with mock.patch.dict(os.environ, RITZLP_LAUNCHER=f'"{LAUNCH}"', RITZLP_RANKS="2"):
            model.solve(pulp.COIN_CMD(path=str(path), msg=False, **options))
        return pulp.LpStatus[model.status]

    def assert_same_as_cbc(self, make, status, **options):
        ours, theirs = make(), make()
        self.assertEqual(self.solve(ours, **options), status)
        self.assertEqual(self.solve(theirs, shutil.which("cbc"), **options), status)
        if status != "Optimal":
            return
        self.assert_close(ours.objective.value(), theirs.objective.value())
        # CBC prints eight digits.
        for mine, other in zip(ours.variables(), theirs.variables()):
            self.assertAlmostEqual(mine.value(), other.value(), delta=1e-5, msg=mine.name)
            self.assertAlmostEqual(mine.dj, other.dj, delta=1e-5, msg=mine.name)
        for name, other in theirs.constraints.items():
            self.assertAlmostEqual(ours.constraints[name].pi, other.pi, delta=1e-5, msg=name)
            self.assertAlmostEqual(ours.constraints[name].slack, other.slack, delta=1e-3, msg=name)

    def test_minimization(self):
        self.assert_same_as_cbc(diet, "Optimal", timeLimit=600, gapRel=0.1, cuts=True)

    def test_maximization(self):
        self.assert_same_as_cbc(lambda: diet(pulp.LpMaximize), "Optimal")

    def test_infeasible(self):
        def make():
            model = diet()
            model.constraints["volume"].changeRHS(1)
            return model

        self.assert_same_as_cbc(make, "Infeasible")

    def test_unbounded(self):
        def make():
            model = diet()
            model.sense = pulp.LpMaximize
            del model.constraints["volume"]
            return model

        self.assert_same_as_cbc(make, "Unbounded")

    def test_integer_columns_only_as_a_relaxation(self):
        self.assert_same_as_cbc(lambda: diet(category="Integer"), "Optimal", mip=False)
        with self.assertRaises(pulp.PulpSolverError):
            self.solve(diet(category="Integer"))

    def test_an_unfinished_run_is_not_solved(self):
        status = self.solve(diet(), timeLimit=0, options=["presolve off"])
        self.assertEqual(status, "Not Solved")

    def test_the_example(self):
        done = self.execute(sys.executable, ROOT / "examples" / "model_in_pulp.py", CBC)
        self.assertIn("Optimal: profit 1725.00", done.stdout)
        self.assertIn("a unit of wood is worth 8.75", done.stdout)
