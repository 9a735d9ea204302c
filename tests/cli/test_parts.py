"""Commands whose model is spread over the ranks from its file or its generator on."""

import gzip
import os
import random
from collections import Counter

from support.programs import CASES, LAUNCH, RITZLP, ROOT, ProgramTest

RECIPE = ("--nonzeros", 3000, "--seed", 2)


class Parts(ProgramTest):
    def test_a_generated_model_is_the_same_with_or_without_its_file(self):
        self.ritzlp("generate", "pds", "alone.mps", *RECIPE)
        self.ritzlp("generate", "pds", "model.mps", *RECIPE, ranks=3)
        self.assertEqual(self.read("model.mps"), self.read("alone.mps"))
        self.ritzlp("--generate", "pds", *RECIPE, "--all-ranks", "--solution", "answer.json",
                    "--json", "run.json", ranks=3)
        self.assertEqual(self.read_json("run.json")["model"]["columns"],
                         len(self.read_json("answer.json")["columns"]["value"]))
        for source, ranks in ((["model.mps", "--all-ranks"], 2),
                              (["--generate", "pds", *RECIPE], None)):
            done = self.ritzlp("verify", *source, "answer.json", ranks=ranks)
            self.assertEqual(done.stdout.count("Accepted: optimal"), 1)
        self.assert_refused("--generate", "pds", cause="--nonzeros")
        self.assert_refused("model.mps", "--seed", 1, cause="--generate")

    def test_the_constant_of_glpsol_has_its_sign(self):
        for name in ("glpk-fixed.mps", "glpk-free.mps"):
            for ranks, options in ((None, []), (3, []), (3, ["--all-ranks"])):
                done = self.ritzlp(ROOT / "tests" / "io" / "data" / name, "--json", "run.json",
                                   *options, ranks=ranks)
                self.assert_close(self.read_json("run.json")["objective"], 108)
                self.assertEqual(done.stdout.count("GLPK's header"), 1)

    def test_a_model_stays_whole_only_if_its_long_columns_thicken_the_border(self):
        rows, columns, length = 3000, 29000, 25
        for group, stays_whole in ((rows, True), (50, False)):
            # Each column lies in one group of rows. All feasible points have the same objective.
            chance = random.Random(1)
            entries = [(j, j * group % rows + i) for j in range(columns)
                       for i in chance.sample(range(group), length)]
            sides = Counter(i for _, i in entries)
            self.write("model.mps", "\n".join([
                "ROWS", " N cost", *(f" E r{i}" for i in range(rows)), "COLUMNS",
                *(f" x{j} r{i} 1" + " cost 1" * (k % length == 0)
                  for k, (j, i) in enumerate(entries)),
                "RHS", *(f" b r{i} {side}" for i, side in sides.items()), "ENDATA\n"]))
            done = self.ritzlp("model.mps", "--json", "run.json", ranks=8)
            self.assertEqual("Rank 0 takes the whole model" in done.stdout, stays_whole)
            self.assert_close(self.read_json("run.json")["objective"], columns)

    def test_a_model_is_tall_only_by_rows_that_are_no_bounds(self):
        columns = 60_000
        for length, is_tall in ((2, True), (1, False)):
            # With one entry the rows are bounds. Either way each column is held at one.
            rows = 510_000 // length
            self.write("model.lp", "\n".join([
                "min", *(f" + x{j}" for j in range(columns)), "st",
                *(" + ".join(f"x{(i + k) % columns}" for k in range(length)) + f" >= {length}"
                  for i in range(rows)), "end\n"]))
            done = self.ritzlp("model.lp", "--json", "run.json", ranks=3)
            self.assertEqual("Rank 0 takes the whole model" in done.stdout, is_tall)
            self.assert_close(self.read_json("run.json")["objective"], columns)

    def test_a_packed_model_on_standard_input_ends_at_a_vertex(self):
        (self.folder / "model.gz").write_bytes(gzip.compress((CASES / "plain.mps").read_bytes()))
        self.execute("sh", "-c", '"$@" < model.gz', "sh", LAUNCH, 3, RITZLP, "-", "--all-ranks",
                     "--write-basis", "model.bas", "--solution", "answer.json",
                     "--json", "run.json")
        self.assertTrue(self.read_json("run.json")["vertex"])
        self.assertIn("ENDATA", self.read("model.bas"))
        done = self.ritzlp("verify", "model.gz", "answer.json", "--all-ranks", ranks=2)
        self.assertIn("Accepted: optimal vertex, objective -11", done.stdout)

    def test_a_fault_is_reported_once_with_its_line(self):
        self.write("cut.lp", "min\n x\nst\n a: x >= 1\n b: x\n + y\n c: y <= 2\nend\n")
        for model, line in ((CASES / "unknown-row.mps", ""), ("cut.lp", "cut.lp:7:")):
            message = self.ritzlp(model, code=2).stderr.strip()
            self.assertIn(line, message)
            self.assert_refused(model, "--all-ranks", cause=message, ranks=3)

    def test_an_lp_file_that_all_ranks_read_gives_the_same_answer(self):
        self.ritzlp(CASES / "plain.lp", "--solution", "alone.json")
        self.ritzlp(CASES / "plain.lp", "--all-ranks", "--solution", "answer.json", ranks=3)
        alone, answer = self.read_json("alone.json"), self.read_json("answer.json")
        self.assert_close(answer["objective"], alone["objective"])
        for kind in ("rows", "columns"):
            self.assertEqual(answer[kind]["name"], alone[kind]["name"])

    def test_the_time_limit_ends_the_wait_in_the_middle_of_a_model(self):
        for name in ("pipe", "done"):
            os.mkfifo(self.folder / name)
        script = """(echo ROWS; seq -f " E row%.0f" 20000; read -r _ < done) > pipe &
                    "$@"; code=$?; echo > done; exit $code"""
        self.execute("sh", "-c", script, "sh", LAUNCH, 2, RITZLP, "pipe", "--all-ranks",
                     "--time-limit", 0.1, "--json", "run.json", code=3)
        self.assertEqual(self.read_json("run.json")["status"], "time_limit")
