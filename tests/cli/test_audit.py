"""ritzlp audit, as a user runs it."""

from support.programs import CASES, ProgramTest


class Audit(ProgramTest):
    def setUp(self):
        super().setUp()
        self.ritzlp("generate", "pds", "model.mps", "--nonzeros", 1000)

    def audit(self, *options, ranks=None, code=0):
        done = self.ritzlp("audit", "model.mps", "--json", "audit.json", "--preset", "paper",
                           *options, ranks=ranks, code=code)
        return done.stdout, self.read_json("audit.json")

    def test_each_iteration_is_compared(self):
        for ranks in (None, 3):
            with self.subTest(ranks=ranks):
                text, record = self.audit("--eta", -1000, "--max-iterations", 3, ranks=ranks,
                                          code=3)
                self.assertEqual(text.count("SLEPc converged in 3 of 3 iterations"), 1)
                self.assertEqual(len(record["audit"]), 3)
                for found, step in zip(record["audit"], record["iterations"]):
                    kappa, spectrum = found["kappa"], found["spectrum"]
                    self.assertEqual(kappa["ritz"], step["kappa"])
                    self.assertEqual(len(spectrum), found["rows"])
                    self.assert_close(found["max"]["slepc"], spectrum[-1])
                    self.assert_close(kappa["error"], kappa["ritz"] / kappa["slepc"] - 1)
                    self.assertLess(abs(found["max"]["error"]), 1e-3)

    def test_slepc_takes_its_options_and_may_not_converge(self):
        text, record = self.audit("--eta", -1000, "--max-iterations", 1, "--dense-rows", 0,
                                  "-eps_max_it", 1, "-eps_ncv", 3, "-eps_mpd", 3, code=3)
        self.assertIn("SLEPc did not converge", text)
        found = record["audit"][0]
        self.assertEqual((found["converged"], found["kappa"]["error"], found["spectrum"]),
                         (False, None, None))

    def test_degenerate_models(self):
        for name in ("no-rows.mps", "dependent-rows.mps"):
            with self.subTest(name):
                done = self.ritzlp("audit", CASES / name, "--no-presolve", ranks=2)
                self.assertIn("Status: optimal", done.stdout)

    def test_refusals(self):
        self.assert_refused("audit", "model.mps", "--max-rows", 10, ranks=2,
                            cause="too large to audit")
        self.assert_refused("audit", "model.mps", "--dense-rows", 10**6, cause="--dense-rows")
        self.assert_refused("audit", "model.mps", "--json", "model.mps", cause="model.mps")
