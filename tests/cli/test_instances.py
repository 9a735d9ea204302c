"""Public models whose numerical trouble no generated model is known to have."""

import os
from pathlib import Path

from support.programs import ROOT, ProgramTest

INSTANCES = Path(os.environ.get("RITZLP_INSTANCES", ROOT.parent / "shared" / "instances"))


class Instances(ProgramTest):
    def solve(self, name, *options, ranks=None):
        if not (INSTANCES / name).exists():
            self.skipTest(f"{name} is not in the collection")
        done = self.ritzlp(INSTANCES / name, "--json", "run.json", *options, ranks=ranks)
        self.log = done.stdout
        return self.read_json("run.json")

    def test_a_factor_that_rounding_destroys_does_not_throw_the_iterate_back(self):
        record = self.solve("qap/qap15.mps.bz2")
        self.assert_close(record["objective"], 1040.994041)
        later = record["iterations"][5:]
        self.assertLess(max(step["primal_residual"] for step in later), 1e-2)

    def assert_even(self, record):
        costs = [load["nonzeros"] + 4 * load["rows"] for load in record["rank_loads"]]
        self.assertLess(max(costs), 1.07 * sum(costs) / len(costs))

    def test_blocks_that_presolve_leaves_uneven_are_cut_again(self):
        record = self.solve("pds/pds-40.mps.bz2", "--all-ranks", ranks=2)
        self.assert_close(record["objective"], 1.8855198824e+10)
        self.assertEqual(self.log.count("cut again"), 1)
        self.assert_even(record)

    def test_a_forecast_of_uneven_blocks_spares_the_second_presolve(self):
        record = self.solve("pds/pds-60.mps.bz2", "--all-ranks", ranks=2)
        self.assertNotIn("cut again", self.log)
        self.assert_even(record)

    def test_a_residual_that_no_step_changes_is_left_to_the_correction(self):
        record = self.solve("netlib/dfl001.mps.bz2", "--no-ritz-values", ranks=2)
        self.assert_close(record["objective"], 11266396.047)
        self.assertLess(record["cg_iterations"], 20000)
