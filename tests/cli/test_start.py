"""--start, with solutions of the same, a changed and an unrelated model."""

import json
import os
import random
import re

from support.programs import CASES, SHIPPING, SHIPPING_OPTIMUM, ProgramTest


class Start(ProgramTest):
    def setUp(self):
        super().setUp()
        self.model, self.log = self.generate(), ""
        self.cold = self.solve(self.model, "--solution", "start.json")
        self.start = self.read_json("start.json")

    def solve(self, model, *options, ranks=None):
        self.log = self.ritzlp(model, "--json", "run.json", *options, ranks=ranks).stdout
        return self.read_json("run.json")

    def solve_from(self, start, model=None, ranks=None):
        self.write("start.json", json.dumps(start))
        return self.solve(model or self.model, "--start", "start.json", ranks=ranks)

    def test_its_own_solution_leaves_little_to_do(self):
        for ranks in (1, 3):
            run = self.solve_from(self.start, ranks=ranks)
            self.assert_close(run["objective"], self.cold["objective"])
            self.assertLessEqual(run["ipm_iterations"], self.cold["ipm_iterations"] / 3)

    def test_without_presolve(self):
        cold = self.solve(self.model, "--no-presolve")
        warm = self.solve(self.model, "--no-presolve", "--start", "start.json")
        self.assert_close(warm["objective"], cold["objective"])
        self.assertLess(warm["ipm_iterations"], cold["ipm_iterations"])

    def test_changed_costs(self):
        draw = random.Random(1)
        text, changes = re.subn(
            r"(?m)^( +\S+ +obj +)(\S+)$",
            lambda found: f"{found[1]}{float(found[2]) * draw.uniform(0.99, 1.01)}",
            self.read(self.model))
        self.assertGreater(changes, 100)
        self.write("changed.mps", text)
        cold, warm = self.solve("changed.mps"), self.solve_from(self.start, "changed.mps", ranks=2)
        self.assert_close(warm["objective"], cold["objective"])
        self.assertLess(warm["ipm_iterations"], cold["ipm_iterations"])

    def test_entries_are_matched_by_name(self):
        rows, columns = len(self.start["rows"]["name"]), len(self.start["columns"]["name"])
        for group, numbers in (("columns", "value"), ("rows", "dual")):
            old = self.start[group]
            self.start[group] = {"name": ["a stranger", *old["name"][:0:-1]],
                                 numbers: [1e9, *old[numbers][:1:-1], None]}
        run = self.solve_from(self.start)
        self.assertIn(f"values for {columns - 2} of {columns} columns, "
                      f"duals for {rows - 2} of {rows} rows", self.log)
        self.assert_close(run["objective"], self.cold["objective"])
        self.assertLess(run["ipm_iterations"], self.cold["ipm_iterations"])

    def test_a_wild_point_costs_no_iteration(self):
        draw = random.Random(2)
        for size in (1e6, 1e300):
            for numbers in (self.start["columns"]["value"], self.start["rows"]["dual"]):
                numbers[:] = [size * draw.uniform(-1, 1) for _ in numbers]
            run = self.solve_from(self.start)
            self.assertIn("no better than the usual one", self.log)
            self.assertEqual(run["ipm_iterations"], self.cold["ipm_iterations"])

    def test_another_model_gets_its_own_answer(self):
        self.assert_close(self.solve_from(self.start, SHIPPING)["objective"], SHIPPING_OPTIMUM)
        self.write("m.lp", "Min\n x + y\nst\n a: x + 2 y <= 1\n b: 3 x + y >= 9\nEnd\n")
        start = {"columns": {"name": ["x", "y"], "value": [1, 0]}}
        self.assertEqual(self.solve_from(start, "m.lp")["status"], "infeasible")

    def test_the_solution_may_replace_the_start(self):
        self.solve(self.model, "--start", "start.json", "--solution", "start.json")
        self.assertIn("Accepted", self.ritzlp("verify", self.model, "start.json").stdout)

    def test_only_an_optimum_replaces_a_start_that_is_one(self):
        self.write("m.lp", "Min\n x + y\nst\n a: x + 2 y <= 1\n b: 3 x + y >= 9\nEnd\n")
        os.mkfifo(self.folder / "stalled")
        (self.folder / "soft.json").symlink_to("start.json")
        os.link(self.folder / "start.json", self.folder / "hard.json")
        before, other = self.read("start.json"), [SHIPPING, "--no-presolve"]
        for arguments, name, ranks, status in (
                (["m.lp"], "start.json", None, "infeasible"),
                (["m.lp", "--all-ranks"], "soft.json", 3, "infeasible"),
                ([*other, "--max-iterations", 1], "./hard.json", None, "iteration_limit"),
                ([*other, "--time-limit", 0], self.folder / "start.json", 2, "time_limit"),
                (["stalled", "--time-limit", 0], "start.json", None, "time_limit")):
            done = self.ritzlp(*arguments, "--start", "start.json", "--solution", name, "--quiet",
                               "--json", "run.json", ranks=ranks,
                               code=0 if status == "infeasible" else 3)
            self.assertEqual(self.read(name), before)
            self.assertEqual(self.read_json("run.json")["status"], status)
            self.assertEqual(done.stderr.count("still holds the start"), 1)

    def test_an_unfinished_run_replaces_an_unfinished_start_once_it_has_iterated(self):
        self.ritzlp(self.model, "--max-iterations", 3, "--solution", "start.json", code=3)
        before = self.read("start.json")
        again = [self.model, "--start", "start.json", "--solution", "start.json"]
        self.ritzlp(*again, "--time-limit", 0, code=3)
        self.assertEqual(self.read("start.json"), before)
        self.ritzlp(*again, "--max-iterations", 3, code=3)
        self.assertNotEqual(self.read("start.json"), before)
        self.assertEqual(self.read_json("start.json")["status"], "iteration_limit")

    def test_refusals(self):
        self.write("short.json", '{"columns": {"name": ["x", "y"], "value": [1]}}')
        for arguments, cause in ((["absent.json"], "absent.json"),
                                 ([CASES / "no-rows.mps"], "no-rows.mps"),
                                 (["run.json"], "columns.name is missing"),
                                 (["short.json"], "1 entries for 2 names"),
                                 (["start.json", "--json", "start.json"], "overwrite")):
            self.assert_refused(self.model, "--start", *arguments, cause=cause)
        self.assert_refused(self.model, "--start", "short.json", cause="short.json", ranks=2)
