"""scripts/fit-rule, on records that follow a known law."""

import json
import math
import random
import re
import sys

from support.programs import ROOT, ProgramTest


def invented_run(seed):
    """CG's count follows the last one, the change of drop and the last kappa, with no noise."""
    chance = random.Random(seed)
    records = [{"cg_iterations": chance.randint(10, 300), "kappa": 10 ** chance.uniform(1, 4),
                "drop": chance.choice((0.01, 0.02, 0.04)), "factor_nonzeros": 1e5}
               for _ in range(3)]
    _, last, following = records
    step = following["drop"] / last["drop"]
    following["cg_iterations"] = (
        math.e * last["cg_iterations"] ** 0.6 * step ** 0.3 * last["kappa"] ** 0.2)
    following["factor_nonzeros"] *= step ** -0.4
    for number, record in enumerate(records):
        record.update(iteration=number + 1, preconditioner="ccf", solver_work=2e6)
    return {"instance": f"model-{seed % 4}",
            "record": {"iterations": records, "decisions": [], "rank_loads": [{"nonzeros": 1e4}]}}


class FitRule(ProgramTest):
    def fit(self, text, code=0):
        self.write("runs.jsonl", text)
        return self.execute(sys.executable, ROOT / "scripts" / "fit-rule", "runs.jsonl", code=code)

    def test_it_finds_the_law(self):
        runs = [json.dumps(invented_run(seed)) for seed in range(60)]
        output = self.fit("\n".join(runs)).stdout
        weights = re.search(r"kWithRitzValues\{(.*)\}", output)[1].split(",")
        for found, wanted in zip(weights, (1, 0, 0.3, 0, 0, 0.2, 0), strict=True):
            self.assertAlmostEqual(float(found), wanted, places=2)
        self.assertIn("kEntriesExponent = -0.40;", output)
        self.assertIn("kUsualWorkPerNonzero = 200;", output)
        self.assertIn("1.00 with the Ritz values", output)

    def test_it_names_a_bad_file(self):
        self.assertIn("runs.jsonl is no results file", self.fit("[1]\n", code=2).stderr)
