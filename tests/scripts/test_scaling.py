"""scripts/scaling on small models, and its projection on counts that follow its model."""

import sys

from support.programs import CASES, RITZLP, ROOT, ProgramTest

sys.path.append(str(ROOT / "scripts"))
from benchmark.projection import Counts, Projection  # noqa: E402


class Scaling(ProgramTest):
    def scaling(self, *arguments, code=0):
        return self.execute(sys.executable, ROOT / "scripts" / "scaling", *arguments,
                            "--program", RITZLP, code=code)

    def test_ranks(self):
        text = self.scaling("ranks", self.generate(), "-n", "2,3").stdout
        self.assertRegex(text, r"\| 3 +\| +\S+ \| +[1-9]\d* \|")  # it has border rows
        self.assertRegex(text, r"(?s)### Projection.*\| 64 .*\| 1,024 .*not measurements")

    def test_sizes(self):
        text = self.scaling("sizes", "1e3,3e3", "-n", 1).stdout
        self.assertEqual([line.split()[1] for line in text.splitlines()[4:10]],
                         ["ken", "ken", "pds", "pds", "energy", "energy"])

    def test_a_run_without_an_optimum_is_not_compared(self):
        done = self.scaling("ranks", CASES / "unbounded.mps", code=1)
        self.assertIn("No optimum", done.stderr)
        self.assertEqual(done.stdout, "")

    def test_the_projection_recovers_a_planted_law(self):
        phases = {"read": 1, "presolve": 2, "check": 0, "partition": 0.5,
                  "factor": 10, "basis": 10, "cg": 40, "step": 4}

        def run(ranks):
            border = 100 * ranks if ranks > 1 else 0
            messages = 4000 * (ranks - 1)
            return Counts(ranks, 100_000, border, 1000, 1e9 * (1 / ranks + 2 * border / 100_000),
                          messages, messages * 1000, 2000, phases)

        terms = Projection([run(1), run(2), run(4), run(8)], 1e-6, 1e9).terms(64)
        expected = {"rank 0 alone": 3, "partition": 3, "interior": 1, "border": 64 * 2 * 0.064,
                    "messages": 4000 * 6 * 2e-6, "reductions": 2000 * 6e-6}
        self.assertEqual(list(terms), list(expected))
        for name, seconds in expected.items():
            self.assert_close(terms[name], seconds)
