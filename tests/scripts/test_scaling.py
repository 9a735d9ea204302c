"""scripts/scaling on small models."""

import sys

from support.programs import CASES, LAUNCH, RITZLP, ROOT, ProgramTest


class Scaling(ProgramTest):
    def scaling(self, *arguments, code=0):
        return self.execute(sys.executable, ROOT / "scripts" / "scaling", *arguments,
                            "--program", RITZLP, code=code)

    def test_ranks(self):
        self.write("simulator", f'#!/bin/sh\necho "$@" >>"{self.folder}/calls"\n"{LAUNCH}" "$@"\n'
                                'echo "simulated: $1 ranks, $((12 / $1)).0 s" >&2\n')
        (self.folder / "simulator").chmod(0o755)
        model = self.generate()
        text = self.scaling("ranks", model, "-n", "2,3", "--simulator", "simulator").stdout
        self.assertRegex(text, r"\| 3 +\| +\S+ \| +[1-9]\d* \|")  # it has border rows
        self.assertRegex(text, r"(?s)### Simulated.*\| 3 +\| +4.00 \| +3.00 \|")
        self.assertEqual(self.read("calls").count(" --solution "), 3)

    def test_sizes(self):
        text = self.scaling("sizes", "1e3,3e3", "-n", 1).stdout
        self.assertEqual([line.split()[1] for line in text.splitlines()[4:10]],
                         ["ken", "ken", "pds", "pds", "energy", "energy"])

    def test_a_run_without_an_optimum_is_not_compared(self):
        done = self.scaling("ranks", CASES / "unbounded.mps", code=1)
        self.assertIn("No optimum", done.stderr)
        self.assertEqual(done.stdout, "")
