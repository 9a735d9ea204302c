"""Every row of tests/cases/expected.tsv, through the command."""

import csv

from support.programs import CASES, ProgramTest


class Cases(ProgramTest):
    def check_all(self, ranks):
        with (CASES / "expected.tsv").open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertTrue(rows)
        for row in rows:
            with self.subTest(row["file"]):
                self.check(CASES / row["file"], row["status"], row["expect"], ranks)

    def check(self, model, status, expect, ranks):
        if status == "error":
            self.assert_refused(model, cause=expect, ranks=ranks)
            return
        self.ritzlp(model, "--json", "run.json", "--solution", "answer.json", ranks=ranks)
        for output in (self.read_json("run.json"), self.read_json("answer.json")):
            self.assertEqual(output["status"], status)
            if status == "optimal":
                # A model with a rounded equation may have two right objectives.
                found = output["objective"]
                self.assert_close(found, min(map(float, expect.split("|")),
                                             key=lambda right: abs(right - found)))
        self.assertIn(f"Accepted: {status}", self.ritzlp("verify", model, "answer.json").stdout)

    def test_on_1_rank(self):
        self.check_all(None)

    def test_on_3_ranks(self):
        self.check_all(3)
