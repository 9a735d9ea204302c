"""scripts/study, on a collection whose models only bear the names of the real ones."""

import json
import shutil
import sys
from xml.etree import ElementTree

from support.programs import RITZLP, ROOT, ProgramTest

sys.path.append(str(ROOT / "scripts"))
from paper import audits, plan, tables  # noqa: E402
from paper.runs import Outcome  # noqa: E402


class Study(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copy(ROOT / "docs" / "paper.md", self.folder)
        self.ritzlp("generate", "pds", "model.mps", "--nonzeros", 1000)
        self.ritzlp("model.mps", "--json", "reference.json")
        optimum = self.read_json("reference.json")["objective"]
        lines = ["file\tstatus\tobjective"]
        for name in ("netlib/blend.mps", "netlib/agg3.mps", "kennington/ken-18.mps"):
            (self.folder / name).parent.mkdir(exist_ok=True)
            shutil.copy(self.folder / "model.mps", self.folder / name)
            lines.append(f"{name}\toptimal\t{optimum + ('agg3' in name) * abs(optimum)}")
        self.write("reference.tsv", "\n".join(lines))

    def study(self, only, *arguments, code=0):
        return self.execute(sys.executable, ROOT / "scripts" / "study", "--instances", ".",
                            "--program", RITZLP, "--page", "paper.md", "--journal", "runs.jsonl",
                            "--only", only, *arguments, code=code).stderr

    def test_it_fills_the_page_and_resumes(self):
        self.assertIn("12 of 12 runs", self.study("ken-18,blend", "--jobs", 2))
        page = self.read("paper.md")
        self.assertRegex(self.read("runs.md"), r"\| ken-18 +\| +3591.49 \(31\) ")
        self.assertRegex(page, r"\| solved +\| +81 \| +80 \| +84 (\| +2 ){5}\|")
        self.assertRegex(self.read("runs.md"), r"\| blend +\| +splitting \| +[1-9]")
        self.assertIn("(figures/ken-18.svg)", page)
        ElementTree.fromstring(self.read("figures/ken-18.svg"))

        self.write("runs.jsonl", self.read("runs.jsonl")[:-100])
        self.assertIn("1 of 12 runs", self.study("ken-18,blend", "--jobs", 2))
        self.assertEqual(len(list(map(json.loads, self.read("runs.jsonl").splitlines()))), 12)
        self.assertEqual(len(self.read("paper.md").splitlines()), len(page.splitlines()))

    def test_limits_and_wrong_answers_are_not_solved(self):
        self.study("agg3", "--time-limit", 1e-6)
        self.assertRegex(self.read("paper.md"), r"\| at the time limit +(\| +){3}(\| +1 ){5}\|")
        self.study("agg3", code=1)
        self.assertIn("agg3 (WRONG)", self.read("paper.md"))

    def test_an_unknown_name_is_refused(self):
        self.assertIn("not in the study: other", self.study("other", code=2))

    def test_a_run_at_the_limit_gives_a_bound_outside_the_mean(self):
        fast, slow, cut = Outcome("ok", 1, {}), Outcome("ok", 4, {}), Outcome("limit", 8, {})
        pairs = [(slow, fast), (fast, fast), (cut, fast), (fast, cut), (cut, cut)]
        self.assertEqual(tables.with_mean([tables.time_ratio(*pair) for pair in pairs]),
                         ["4.00", "1.00", ">8.00", "<0.12", "-", "2.00 (2)"])

    def test_a_sweep_is_set_against_the_preset(self):
        outcomes = {task: Outcome("ok", 3.0 if task.options[-2:] == ("--eta", "0") else 2.0, {})
                    for task in plan.make_plan([], ["finnis"]).tasks()}
        text = tables.sweeps(outcomes, ["finnis"])
        self.assertRegex(text, r"`--eta 0` .* 1\.50 \|")
        self.assertEqual(text.count(" 1.00 |"), 12)

    def test_an_underestimate_is_laid_to_the_end_that_was_missed(self):
        def kind(low, high):
            return audits.classify({"min": {"error": low}, "max": {"error": high},
                                    "kappa": {"error": (1 + high) / (1 + low) - 1}})

        self.assertEqual([kind(0.01, -0.01), kind(3, -0.5), kind(0.5, -0.5)],
                         ["within 10%", "too low: smallest missed", "too low: largest missed"])
