"""Every row of tests/cases/expected.tsv, through the command."""

import csv

from support.programs import CASES, ProgramTest


class Cases(ProgramTest):
    def check_all(self, ranks, *options):
        with (CASES / "expected.tsv").open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertTrue(rows)
        for row in rows:
            with self.subTest(row["file"]):
                self.check(CASES / row["file"], row["status"], row["expect"], ranks, options)

    def check(self, model, status, expect, ranks, options):
        if status == "error":
            self.assert_refused(model, *options, cause=expect, ranks=ranks)
            return
        self.ritzlp(model, "--json", "run.json", "--solution", "answer.json", *options, ranks=ranks)
        for output in (self.read_json("run.json"), self.read_json("answer.json")):
            self.assertEqual(output["status"], status)
            if status == "optimal":
                # A model with a rounded equation may have two right objectives.
                found = output["objective"]
                self.assert_close(found, min(map(float, expect.split("|")),
                                             key=lambda right: abs(right - found)))
        if status == "optimal" and "--crossover-if-linear" in options and "quadr" not in model.name:
            self.assertIn("basis", self.read_json("answer.json")["columns"])
        self.assertIn(f"Accepted: {status}", self.ritzlp("verify", model, "answer.json").stdout)

    def test_on_1_rank(self):
        self.check_all(None)

    def test_on_3_ranks(self):
        self.check_all(3)

    def test_in_blocks_to_a_vertex(self):
        self.check_all(3, "--all-ranks", "--crossover-if-linear")

    def test_a_constant_does_not_blur_the_point(self):
        self.ritzlp(CASES / "huge-constant.lp", "--solution", "answer.json")
        x, y, z = self.read_json("answer.json")["columns"]["value"]
        self.assert_close(3 * x + 2 * y + 2.5 * z, 24)

    def test_verify_agrees_on_any_number_of_ranks(self):
        model = CASES / "penalty-gap.mps"
        for solving, verifying in ((None, 3), (3, None), (2, 4)):
            self.ritzlp(model, "--all-ranks", "--solution", "answer.json", ranks=solving)
            self.ritzlp("verify", model, "answer.json", ranks=verifying)
