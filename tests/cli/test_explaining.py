"""The explanation in the log, --iis and --ranging, and the same commands on a QP."""

import shutil
import unittest

from support.programs import CASES, CBC, ProgramTest

HOURS = range(40)
CAPPED = ("Minimize\n" + " + ".join(f"gas({h})" for h in HOURS) + " + spare\nSubject To\n"
          + "".join(f" demand({h}): gas({h}) + wind({h}) >= 3\n" for h in HOURS)
          + " other: spare >= 1\n cap: " + " + ".join(f"1000 gas({h})" for h in HOURS)
          + " <= 50000\nBounds\n" + "".join(f" wind({h}) <= 1\n" for h in HOURS) + "End\n")
WORKSHOP = "Max\n 50 x + 40 y\nst\n wood: 4 x + 2 y <= 120\n labour: 2 x + 3 y <= 90\nEnd\n"


class Explaining(ProgramTest):
    def test_the_cap_comes_first_and_is_moved(self):
        self.write("m.lp", CAPPED)
        for ranks in (None, 3):
            log = self.ritzlp("m.lp", "--all-ranks", "--json", "run.json", ranks=ranks).stdout
            found = self.read_json("run.json")["explanation"]
            self.assertEqual(found["suspects"][0]["name"], "cap")
            self.assertEqual([move["name"] for move in found["repair"]], ["cap"])
            self.assertTrue(80000 <= found["repair"][0]["value"] < 85000)
            self.assertIn("rows demand", log)
        self.ritzlp("m.lp", "--no-explain", "--json", "run.json")
        self.assertEqual(self.read_json("run.json")["explanation"]["repair"], [])

    def test_a_ray_is_explained_by_its_columns(self):
        self.write("m.lp", "Min\n - sell + 0.5 buy + z\nst\n stock: sell - buy <= 4\nEnd\n")
        self.ritzlp("m.lp", "--json", "run.json")
        suspects = self.read_json("run.json")["explanation"]["suspects"]
        self.assertEqual({each["name"] for each in suspects}, {"sell", "buy"})

    def test_the_subset_is_a_model_in_either_format(self):
        self.write("m.lp", CAPPED)
        for name, ranks in (("subset.lp", None), ("subset.mps", 2)):
            self.ritzlp("m.lp", "--iis", name, "--json", "run.json", ranks=ranks)
            self.assertTrue(self.read_json("run.json")["irreducible"])
            self.assertNotIn("other", self.read(name))
            self.assertIn("Status: infeasible", self.ritzlp(name).stdout)

    @unittest.skipUnless(shutil.which("clp"), "clp is not installed")
    def test_clp_finds_the_subset_infeasible(self):
        self.write("m.lp", CAPPED)
        self.ritzlp("m.lp", "--iis", "subset.mps")
        self.assertIn("infeasible", self.execute("clp", "subset.mps", "-dualS").stdout.lower())

    def test_a_feasible_model_has_no_subset(self):
        self.write("m.lp", WORKSHOP)
        self.assertIn("s.lp is not written", self.ritzlp("m.lp", "--iis", "s.lp").stdout)
        self.assertFalse((self.folder / "s.lp").exists())
        self.assert_refused("m.lp", "--iis", "m.lp", cause="overwrite")

    def test_the_ranges_of_a_textbook_model(self):
        self.write("m.lp", WORKSHOP)
        self.ritzlp("m.lp", "--ranging", "--solution", "s.json", ranks=2)
        answer = self.read_json("s.json")
        columns, rows = answer["columns"], answer["rows"]
        found = (columns["cost_lower"] + columns["cost_upper"] + rows["side_lower"]
                 + rows["side_upper"])
        for end, right in zip(found, (80 / 3, 25, 80, 75, 60, 60, 180, 180), strict=True):
            self.assert_close(end, right)
        self.ritzlp("verify", "m.lp", "s.json")

    def test_a_basis_file_is_a_start(self):
        model = self.generate()
        self.ritzlp(model, "--write-basis", "v.bas", "--solution", "v.json")
        runs = []
        for start in ([], ["--start", "v.json"], ["--start", "v.bas"]):
            self.ritzlp(model, *start, "--json", "run.json")
            runs.append(self.read_json("run.json")["iterations"][0]["mu"])
        self.assertLess(100 * runs[1], runs[0])
        self.assert_close(runs[2], runs[1])


class Quadratic(ProgramTest):
    def test_each_family_on_blocks_and_through_a_checkpoint(self):
        for family in ("ken", "pds", "energy"):
            with self.subTest(family):
                name = f"{family}.mps"
                self.ritzlp("generate", family, name, "--nonzeros", 5000, "--quadratic")
                self.assertIn("QUADOBJ", self.read(name))
                self.ritzlp(name, "--json", "alone.json")
                saving = [name, "--all-ranks", "--checkpoint", f"{family}.ckpt"]
                self.ritzlp(*saving, "--max-iterations", 4, ranks=3, code=3)
                self.ritzlp(*saving, "--json", "run.json", "--solution", "s.json", ranks=3)
                run = self.read_json("run.json")
                self.assertEqual(run["resumed_from"], 4)
                self.assert_close(run["objective"], self.read_json("alone.json")["objective"])
                self.ritzlp("verify", name, "s.json", "--all-ranks", ranks=2)
                self.write(name, self.read(name).split("QUADOBJ")[0] + "ENDATA\n")
                self.assert_refused(*saving, cause="another model")
                self.ritzlp("verify", name, "s.json", code=1)

    def test_a_vertex_is_refused_unless_it_is_only_a_default(self):
        model = CASES / "quadratic.mps"
        self.assert_refused(model, "--crossover", cause="quadratic", ranks=2)
        self.assertIn("Optimal solution found", self.execute(CBC, model, "solve").stdout)
