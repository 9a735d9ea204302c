"""The main command: outputs, options, limits, signals and refusals."""

import os
import re
import signal
import subprocess
import time

from support.programs import (CASES, HANG_SECONDS, RITZLP, ROOT, SHIPPING, SHIPPING_OPTIMUM,
                              ProgramTest)


class Outputs(ProgramTest):
    def test_log_record_and_page_describe_the_same_run(self):
        log = self.ritzlp(self.generate(), "--json", "run.json", "--report", "run.html",
                          "-log_view", ranks=2).stdout
        record = self.read_json("run.json")
        self.assertLessEqual({
            "status", "objective", "ranks", "seconds", "primal_residual", "dual_residual", "gap",
            "largest_violation",
            "ipm_iterations", "cg_iterations", "switch_iteration", "resumed_from", "peak_rss_mb",
            "iterations"}, set(record))
        self.assertLessEqual(
            {"preconditioner", "eta", "cg_iterations", "ritz_min", "ritz_max", "kappa"},
            set(record["iterations"][0]))
        self.assertEqual((record["status"], record["ranks"]), ("optimal", 2))
        self.assertEqual([peak > 0 for peak in record["peak_rss_mb"]], [True, True])
        for step in record["iterations"]:
            self.assertIn(f"\n{step['iteration']:4} {step['primal_objective']:16.8e}", log)
        objective = f"{record['objective']:.12g}"
        self.assertEqual(log.count(f"Status: optimal, objective {objective}\n"), 1)
        self.assertIn(objective, self.read("run.html"))
        phases = [phase["name"] for phase in record["phases"]]
        self.assertEqual(phases[:2] + phases[-1:], ["start-up", "read", "write"])
        self.assertIn("KSPSolve", log)

    def test_the_largest_violation_is_that_of_the_solution(self):
        self.write("m.lp", "Min\n x + 2 y\nst\n x + y >= 7e6\n x - y = 1e6\nEnd\n")
        log = self.ritzlp("m.lp", "--time-limit", 0, "--json", "run.json", code=3).stdout
        self.assertEqual(self.read_json("run.json")["largest_violation"], 7e6)
        self.assertIn("Largest violation: 7.0e+06", log)

    def test_peak_memory_leaves_out_the_process_that_started_it(self):
        ballast = b"x" * (400 << 20)
        self.ritzlp(SHIPPING, "--json", "run.json")
        self.assertLess(self.read_json("run.json")["peak_rss_mb"][0], len(ballast) >> 20)

    def test_quiet_prints_the_status_alone(self):
        done = self.ritzlp(SHIPPING, "--quiet", "--solution", "answer.sol")
        self.assertRegex(done.stdout, r"\AStatus: optimal, objective \S+\n\Z")
        self.assertAlmostEqual(float(done.stdout.split()[-1]), SHIPPING_OPTIMUM, places=3)
        self.assertIn("flour_north_ash ", self.read("answer.sol"))

    def test_model_options_change_the_model(self):
        self.ritzlp(CASES / "plain.lp", "--minimize", "--json", "run.json")
        self.assert_close(self.read_json("run.json")["objective"], 0)
        self.assertIn("optimal", self.ritzlp(CASES / "integer.mps", "--relax", "--quiet").stdout)

    def test_help_is_printed_once_under_mpirun(self):
        self.assertEqual(self.ritzlp("--help", ranks=3).stdout.count("Usage:"), 1)

    def test_the_manuals_name_every_option(self):
        def options_in(text):
            return set(re.findall(r"--[a-z][a-z-]*", text.replace("\\-", "-")))

        for words in ([], ["audit"], ["verify"], ["generate"], ["report"]):
            options = options_in(self.ritzlp(*words, "--help").stdout)
            for page in ("command.md", "ritzlp.1"):
                text = (ROOT / "docs" / page).read_text(encoding="utf-8")
                self.assertEqual(options - options_in(text), set(), page)

    def test_an_infeasible_models_values_are_its_repairs_or_placeholders(self):
        self.write("m.lp", "Min\n x + y\nst\n x + y <= 1\nBounds\n x >= 2\nEnd\n")
        for options, x in (([], 1), (["--no-explain"], 2)):
            log = self.ritzlp("m.lp", "--solution", "answer.sol", *options).stdout
            self.assertIn("infeasible", log)
            self.assertEqual(self.read("answer.sol"), f"x {x}\ny 0\n")


class Limits(ProgramTest):
    def test_iteration_limit_writes_an_unproven_iterate(self):
        model = self.generate()
        done = self.ritzlp(model, "--max-iterations", 2, "--json", "run.json",
                           "--solution", "answer.json", ranks=2, code=3)
        self.assertIn("(not optimal)", done.stdout)
        record = self.read_json("run.json")
        self.assertEqual((record["status"], record["ipm_iterations"]), ("iteration_limit", 2))
        self.assertIn("Rejected", self.ritzlp("verify", model, "answer.json", code=1).stdout)

    def status_after(self, event, *options):
        """The status of a run that `event` befalls while it waits for its model on a pipe."""
        text = self.read(self.generate())
        pipe = self.folder / "pipe.mps"
        pipe.unlink(missing_ok=True)
        os.mkfifo(pipe)
        command = [RITZLP, pipe, "--json", self.folder / "run.json", *options]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            with pipe.open("w", encoding="utf-8") as model:
                event(process)
                model.write(text)
            self.assertEqual(process.wait(HANG_SECONDS), 3)
        return self.read_json("run.json")["status"]

    def test_signals_interrupt(self):
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGUSR1):
            with self.subTest(number):
                status = self.status_after(lambda process: process.send_signal(number))
                self.assertEqual(status, "interrupted")

    def test_time_limit_counts_the_reading(self):
        status = self.status_after(lambda _: time.sleep(1), "--time-limit", "1")
        self.assertEqual(status, "time_limit")


class Refusals(ProgramTest):
    def test_bad_files_and_usage_on_any_rank_count(self):
        self.write("broken.mps", "ROWS\n N cost\n Q row\nENDATA\n")
        for ranks in (None, 3):
            self.assert_refused("absent.mps", cause="absent.mps", ranks=ranks)
            self.assert_refused("broken.mps", cause="broken.mps:3", ranks=ranks)
            self.assert_refused(SHIPPING, "--fast", cause="--fast", ranks=ranks)

    def test_unwritable_outputs_are_found_before_solving(self):
        for option in ("--json", "--solution", "--report", "--checkpoint"):
            self.assert_refused(SHIPPING, option, "absent/file", cause="absent/file")

    def test_no_output_replaces_the_model_or_another_output(self):
        text = SHIPPING.read_text(encoding="utf-8")
        self.write("model.lp", text)
        (self.folder / "link.json").symlink_to("model.lp")
        self.assert_refused("model.lp", "--solution", "link.json", cause="overwrite")
        self.assert_refused("model.lp", "--json", "a", "--solution", "./a", cause="two outputs")
        (self.folder / "ahead").symlink_to("a")
        self.assert_refused("model.lp", "--json", "a", "--solution", "ahead", cause="two outputs")
        done = self.execute("sh", "-c", '"$0" - --json model.lp <model.lp', RITZLP, code=2)
        self.assertIn("overwrite", done.stderr)
        self.assertEqual(self.read("model.lp"), text)

    def test_a_failed_write_ends_every_rank(self):
        done = self.ritzlp(SHIPPING, "--json", "/dev/full", ranks=2, code=1)
        self.assertEqual(done.stderr.count("ritzlp: /dev/full"), 1)

    def test_a_failed_write_loses_no_other_output(self):
        for ranks, spread in ((None, []), (3, ["--all-ranks"])):
            done = self.ritzlp(SHIPPING, "--solution", "/dev/full", "--json", f"{ranks}.json",
                               "--write-basis", f"{ranks}.bas", "--report", "/dev/full", *spread,
                               ranks=ranks, code=1)
            self.assertEqual(done.stderr.count("/dev/full: cannot write"), 2)
            self.assertEqual(self.read_json(f"{ranks}.json")["status"], "optimal")
            self.assertIn("ENDATA", self.read(f"{ranks}.bas"))

    def test_a_pipe_without_a_reader_loses_no_other_output(self):
        reader, writer = os.pipe()
        os.close(reader)
        done = subprocess.run(
            [RITZLP, SHIPPING, "--solution", f"/dev/fd/{writer}", "--json", "run.json"],
            cwd=self.folder, pass_fds=[writer], capture_output=True, text=True,
            timeout=HANG_SECONDS, check=False)
        os.close(writer)
        self.assertEqual(done.returncode, 1)
        self.assertIn("Broken pipe", done.stderr)
        self.assertEqual(self.read_json("run.json")["status"], "optimal")
