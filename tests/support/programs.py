"""Runs the built programs as a user would. CTest names their folder in RITZLP_BUILD."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RITZLP_BUILD", ROOT / "build"))
RITZLP, CBC = BUILD / "ritzlp", BUILD / "ritzlp-cbc"
LAUNCH = ROOT / "scripts" / "launch"
CASES = ROOT / "tests" / "cases"
SHIPPING, SHIPPING_OPTIMUM = ROOT / "examples" / "shipping.lp", 745
HANG_SECONDS = 300

# Otherwise mpirun sleeps after every job whose exit code is not 0.
os.environ["OMPI_MCA_odls_base_sigkill_timeout"] = "0"
for variable in ("RITZLP_RANKS", "RITZLP_LAUNCHER", "RITZLP_OPTIONS"):
    os.environ.pop(variable, None)


def refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


class ProgramTest(unittest.TestCase):
    """Each test has a scratch folder, in which its programs run."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="ritzlp test ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def execute(self, *command, code=0, environment=None):
        """A command that hangs is ended with its children, and gets time to clean up."""
        done = subprocess.run(
            ["timeout", "--kill-after=10", str(HANG_SECONDS), *map(str, command)],
            cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
            errors="replace", env={**os.environ, **(environment or {})}, check=False)
        self.assertEqual(done.returncode, code, f"{command}\n{done.stdout}{done.stderr}")
        return done

    def ritzlp(self, *arguments, ranks=None, code=0):
        """Without `ranks`, no launcher is used."""
        return self.execute(*([LAUNCH, ranks] if ranks else []), RITZLP, *arguments, code=code)

    def assert_refused(self, *arguments, cause, ranks=None):
        """Exit code 2 and one message that names `cause`, before any iteration."""
        done = self.ritzlp(*arguments, ranks=ranks, code=2)
        messages = [line for line in done.stderr.splitlines() if line.startswith("ritzlp: ")]
        self.assertEqual(len(messages), 1, done.stderr)
        self.assertIn(cause, messages[0])
        self.assertNotIn("primal objective", done.stdout)

    def need_baseline(self):
        """Skips the test, or the subtest, where PETSc lacks MUMPS."""
        done = subprocess.run([RITZLP, SHIPPING, "--no-presolve", "--preconditioner", "cholesky"],
                              capture_output=True, text=True, timeout=HANG_SECONDS, check=False)
        if "needs a PETSc with MUMPS" in done.stderr:
            self.skipTest(done.stderr.strip())

    def assert_close(self, found, expected):
        self.assertAlmostEqual(found, expected, delta=1e-6 * max(1, abs(expected)))

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def read_json(self, name):
        return json.loads(self.read(name), parse_constant=refuse_constant)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")

    def generate(self, name="model.mps"):
        """A small model that presolve does not finish."""
        self.ritzlp("generate", "pds", name, "--nonzeros", 3000)
        return name
