"""Stops at a limit, and reruns."""

import shutil

from checkpoint.layout import with_another_form
from support.programs import CASES, ROOT, SHIPPING, ProgramTest

DATA = ROOT / "tests" / "checkpoint" / "data"
SAMPLE_OPTIMUM = 218 / 3
MOST_EXTRA_ITERATIONS = 5


class CheckpointTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.state = self.folder / "state.ckpt"
        self.log = ""

    def solve(self, model, *options, ranks=None, code=0):
        self.log = self.ritzlp(model, "--checkpoint", self.state, "--json", "run.json", *options,
                               ranks=ranks, code=code).stdout
        return self.read_json("run.json")

    def stop(self, model, *options, after=4, ranks=None):
        return self.solve(model, "--max-iterations", after, *options, ranks=ranks, code=3)


class Resume(CheckpointTest):
    def test_on_any_rank_count_in_either_phase(self):
        model = self.generate()
        for phase in ("ccf", "splitting"):
            self.state.unlink(missing_ok=True)
            options = ("--preconditioner", phase)
            unbroken = self.solve(model, *options, ranks=2)
            stopped = self.stop(model, *options, ranks=2)
            for ranks in (1, 3):
                with self.subTest(phase=phase, ranks=ranks):
                    run = self.solve(model, *options, ranks=ranks)
                    self.assertEqual(run["resumed_from"], 4)
                    self.assertEqual(run["iterations"][:4], stopped["iterations"])
                    self.assertEqual(run["switch_iteration"], unbroken["switch_iteration"])
                    self.assertLessEqual(run["ipm_iterations"],
                                         unbroken["ipm_iterations"] + MOST_EXTRA_ITERATIONS)
                    self.assert_close(run["objective"], unbroken["objective"])

    def test_the_same_command_gets_further(self):
        model = self.generate()
        runs = [self.stop(model, after=2) for _ in range(3)]
        self.assertEqual([run["resumed_from"] for run in runs], [None, 2, 4])
        self.assertEqual([run["ipm_iterations"] for run in runs], [2, 4, 6])
        self.assertLess(runs[1]["cg_iterations"], runs[2]["cg_iterations"])

    def test_saves_periodically(self):
        model = self.generate()
        first = self.solve(model, "--checkpoint-every", 0)
        self.assertEqual(self.solve(model)["resumed_from"], first["ipm_iterations"] - 1)

    def test_a_stop_before_any_iteration_keeps_the_file_and_reports_its_point(self):
        model = self.generate()
        stopped, saved = self.stop(model), self.state.read_bytes()
        run = self.solve(model, "--time-limit", 0, ranks=2, code=3)
        self.assertEqual(run["objective"], stopped["objective"])
        self.assertEqual(self.state.read_bytes(), saved)

    def test_a_stop_on_the_way_to_a_ray_is_resumed(self):
        model, options = DATA / "infeasible.lp", ["--no-presolve", "--no-explain"]
        total = self.solve(model, *options)["ipm_iterations"]
        self.state.unlink(missing_ok=True)
        self.stop(model, *options, after=total - 1)
        run = self.solve(model, *options)
        self.assertEqual((run["status"], run["resumed_from"]), ("infeasible", total - 1))

    def test_a_solve_that_needs_what_was_set_aside_is_resumed(self):
        self.write("short.lp", "min\n 2 x + 3 y + 1e10 short\nst\n x + y + short >= 10\n"
                   " x + 2 y <= 8\n 3 x - y <= 3\nend\n")
        total = self.solve("short.lp")["ipm_iterations"]
        self.assertIn("outsized costs may matter", self.log)
        self.state.unlink(missing_ok=True)
        self.stop("short.lp", after=total - 2)
        run = self.solve("short.lp")
        self.assertNotIn("Solving again", self.log)
        self.assertEqual((run["resumed_from"], run["ipm_iterations"]), (total - 2, total))
        self.assert_close(run["objective"], 5e10 + 13)

    def test_changed_options_lose_nothing(self):
        model = self.generate()
        optimum = self.solve(model)["objective"]
        for before, after in (([], ["--no-presolve"]), (["--no-presolve"], []),
                              (["--preconditioner", "cholesky"], ["--preset", "paper"]),
                              (["--preconditioner", "splitting"], ["--preconditioner", "ccf"])):
            with self.subTest(before=before, after=after):
                if "cholesky" in before:
                    self.need_baseline()
                self.state.unlink(missing_ok=True)
                self.stop(model, *before)
                run = self.solve(model, *after)
                self.assertEqual(run["resumed_from"], 4)
                self.assertEqual(run["iterations"][4]["preconditioner"], "ccf")
                self.assert_close(run["objective"], optimum)


class Blocks(CheckpointTest):
    def test_the_same_ranks_take_the_iterate_and_others_the_best_point(self):
        model = self.generate()
        unbroken = self.solve(model, "--all-ranks", ranks=3)
        self.stop(model, "--all-ranks", ranks=3)
        for ranks in (3, 2, 1):
            run = self.solve(model, "--all-ranks", ranks=ranks)
            self.assertEqual("a presolve in 3 blocks" in self.log, ranks != 3)
            self.assertEqual(run["resumed_from"], 4)
            self.assertLessEqual(run["ipm_iterations"],
                                 unbroken["ipm_iterations"] + MOST_EXTRA_ITERATIONS)
            self.assert_close(run["objective"], unbroken["objective"])

    def test_the_iterate_of_a_whole_model_is_kept(self):
        model = self.generate()
        self.stop(model)
        self.assertEqual(self.solve(model, "--all-ranks", ranks=3)["resumed_from"], 4)
        self.assertIn("rank 0 takes the whole model", self.log)
        self.assertNotIn("best point", self.log)


class OtherReleases(CheckpointTest):
    def test_every_sample_leads_to_the_optimum(self):
        samples = sorted(DATA.glob("version-*.ckpt"))
        self.assertTrue(samples)
        for sample in samples:
            shutil.copy(sample, self.state)
            run = self.solve(DATA / "sample.lp", ranks=3)
            self.assert_close(run["objective"], SAMPLE_OPTIMUM)
            self.assertEqual(run["resumed_from"], 3)

    def test_another_reduction_goes_on_from_the_best_point(self):
        model = self.generate()
        unbroken = self.solve(model)
        half = unbroken["ipm_iterations"] // 2
        stopped = self.stop(model, after=half)
        self.state.write_bytes(with_another_form(self.state.read_bytes()))
        for ranks in (1, 3):
            run = self.solve(model, ranks=ranks)
            self.assertIn("going on from its best point", self.log)
            self.assertEqual(run["resumed_from"], half)
            self.assertEqual(run["iterations"][:half], stopped["iterations"])
            self.assertLess(run["ipm_iterations"] - half, unbroken["ipm_iterations"])
            self.assert_close(run["objective"], unbroken["objective"])

    def test_another_reduction_keeps_the_best_point_until_it_is_beaten(self):
        model = self.generate()
        stopped = self.stop(model, after=self.solve(model)["ipm_iterations"] - 1)
        self.state.write_bytes(with_another_form(self.state.read_bytes()))
        for _ in ("from the other form", "from its own"):
            run = self.stop(model, after=0)
            self.assertLessEqual(*(max(each["primal_residual"], each["dual_residual"], each["gap"])
                                   for each in (run, stopped)))
        self.assertNotIn("another presolve", self.log)


class Refusals(CheckpointTest):
    def test_a_bad_file_is_left_untouched(self):
        model, good = DATA / "sample.lp", (DATA / "version-1.ckpt").read_bytes()
        for arguments, data, cause in (
                ([SHIPPING], good, "another model"),
                ([CASES / "no-rows.mps"], good, "another model"),
                ([model, "--minimize"], good, "another model"),
                ([model], good[:-20] + bytes([good[-20] ^ 1]) + good[-19:], "checksum"),
                ([model], good[:len(good) // 2], "ends too soon"),
                ([model], b"", "ends too soon"),
                ([model], good[:8] + b"\x7f" + good[9:], "version 127"),
                ([model], b"some notes of the user's", "not a checkpoint")):
            with self.subTest(cause):
                self.state.write_bytes(data)
                self.assert_refused(*arguments, "--checkpoint", self.state, cause=cause, ranks=2)
                self.assertEqual(self.state.read_bytes(), data)

    def test_a_device_is_no_checkpoint(self):
        self.assert_refused(SHIPPING, "--checkpoint", "/dev/null", cause="plain file")
