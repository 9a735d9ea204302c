"""scripts/bench, on a collection that the test makes."""

import bz2
import gzip
import json
import shutil
import sys
import unittest
from xml.etree import ElementTree

from support.programs import CASES, RITZLP, ROOT, SHIPPING, SHIPPING_OPTIMUM, ProgramTest

sys.path.append(str(ROOT / "scripts"))
from benchmark.profile import draw_profile, factors  # noqa: E402
from benchmark.tables import BEST_HIGHS, Cell, ratio_column  # noqa: E402


class Bench(ProgramTest):
    def bench(self, *arguments, optimum=SHIPPING_OPTIMUM, code=0):
        (self.folder / "small").mkdir()
        (self.folder / "small" / "ship.lp.bz2").write_bytes(bz2.compress(SHIPPING.read_bytes()))
        shutil.copy(CASES / "both-infeasible.mps", self.folder / "small" / "none.mps")
        self.write("reference.tsv", "file\tstatus\tobjective\n"
                   f"small/ship.lp.bz2\toptimal\t{optimum}\nsmall/none.mps\tinfeasible\t\n")
        done = self.execute(sys.executable, ROOT / "scripts" / "bench", "--instances", ".", "-n", 1,
                            "--program", RITZLP, "--results", "raw.jsonl", *arguments, code=code)
        return done.stdout, [json.loads(line) for line in self.read("raw.jsonl").splitlines()]

    def test_right_answers_pass(self):
        tables, runs = self.bench("small", "--verify", "--peers", "none", "--options=--eta 5")
        self.assertEqual([(run["instance"], run["verdict"], run["verified"]) for run in runs],
                         [("ship", "ok", True), ("none", "ok", True)])
        self.assertEqual(runs[0]["record"]["options"]["eta"], 5)
        self.assertIn("ritzlp n=1 --eta 5", tables)

    def test_a_wrong_answer_fails(self):
        tables, runs = self.bench("ship", "--peers", "none", optimum=745.01, code=1)
        self.assertEqual(runs[0]["verdict"], "WRONG")
        self.assertIn(") WRONG", tables)

    @unittest.skipUnless(shutil.which("clp"), "needs clp")
    def test_a_peer_takes_turns(self):
        tables, runs = self.bench("ship", "--peers", "clp", "--repeats", 2)
        self.assertEqual([(run["solver"], run["verdict"]) for run in runs],
                         [("ritzlp n=1", "ok"), ("clp", "ok")] * 2)
        self.assertIn("time / clp", tables)

    @unittest.skipUnless(shutil.which("clp"), "needs clp")
    def test_clp_gets_credit_for_a_tall_model_that_it_solves_as_its_dual(self):
        rows = "".join(f" {1 + i / 6e4} x + {2 - i / 6e4} y >= 1.23456789\n" for i in range(60000))
        self.write("tall.lp", f"Minimize\n x + 2 y\nSubject To\n{rows}End\n")
        _, runs = self.bench("tall.lp", "--peers", "clp", "--ranks", "none")
        self.assertIn("dual back to primal", runs[0]["output"])
        self.assertEqual(runs[0]["status"], "optimal")
        self.assertAlmostEqual(runs[0]["objective"], 1.23456789, places=7)

    def test_real_models_are_relaxed_and_may_lack_a_reference(self):
        (self.folder / "real" / "mixed").mkdir(parents=True)
        self.write("real/mixed/whole.lp", "min\n x\nst\n c: 2 x >= 1\ngeneral\n x\nend\n")
        self.write("real/reference.tsv", "file\tstatus\tobjective\nmixed/whole.lp\tunknown\t\n")
        _, runs = self.bench("real", "--real", "real", "--verify", "--peers", "none")
        self.assertEqual([(run["instance"], run["verdict"]) for run in runs], [("whole", "ok")])
        self.assertAlmostEqual(runs[0]["objective"], 0.5, places=6)

    @unittest.skipUnless(shutil.which("clp"), "needs clp")
    def test_a_peer_is_cut_off_and_its_run_is_reused(self):
        _, runs = self.bench("ship", "--peers", "clp", "--cut-off", 1e-9)
        self.assertEqual(runs[1]["verdict"], "limit")
        shutil.rmtree(self.folder / "small")
        tables, runs = self.bench("ship", "--peers", "clp", "--peer-times", "raw.jsonl")
        self.assertEqual([run["solver"] for run in runs], ["ritzlp n=1", "clp", "ritzlp n=1"])
        self.assertIn(") limit", tables)

    def test_the_wide_set_is_listed_beside_the_collection(self):
        (self.folder / "files").mkdir()
        model = (CASES / "plain.mps").read_bytes()
        (self.folder / "files" / "plain.mps.gz").write_bytes(gzip.compress(model))
        self.write("wide.tsv", "name\tobjective\nplain\t1e9\n")
        tables, runs = self.bench("wide", "--instances", self.folder / "small", "--wide", "files",
                                  "--cpu", "--peers", "none", "--profile", "profile.svg", code=1)
        self.assertEqual([(run["instance"], run["verdict"]) for run in runs], [("plain", "WRONG")])
        self.assertIn(f"{runs[0]['cpu_seconds']:.2f} (", tables)
        self.assertIn("ritzlp n=1", self.read("profile.svg"))

    def test_a_profile_counts_only_answers_and_keeps_labels_as_text(self):
        def row(ours, theirs, verdict):
            return {"<ours>": Cell(ours, 1, "ok", ""), "peer": Cell(theirs, 1, verdict, "")}

        results = {"a": row(1, 3, "ok"), "b": row(4, 2, "ok"), "c": row(4, 1, "WRONG")}
        self.assertEqual(factors(results, "<ours>"), [1, 1, 2])
        self.assertEqual(factors(results, "peer"), [1, 3])
        picture = ElementTree.fromstring(draw_profile(results, 4))
        self.assertIn("<ours>", [each.text for each in picture])

    def test_ratios_use_only_runs_that_can_be_compared(self):
        def row(*cells):
            return {label: Cell(seconds, 1, verdict, "")
                    for label, (seconds, verdict) in zip(("ours", "ipx", "hipo"), cells)}

        results = {"a": row((1, "ok"), (4, "ok"), (2, "imprecise")),
                   "b": row((1, "ok"), (8, "ok"), (1, "WRONG")),
                   "c": row((1, "WRONG"), (8, "ok"), (8, "ok")),
                   "d": row((1, "ok"), (4, "limit"), (4, "limit"))}
        self.assertEqual(ratio_column(results, "ours", BEST_HIGHS, lambda cell: cell.seconds),
                         ["0.50", "0.12", "-", "<0.25", "<0.25 (3 of 4)"])
