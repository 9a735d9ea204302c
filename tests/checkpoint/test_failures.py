"""Signals, kills, a full disk and a lack of memory, in the middle of a run."""

import contextlib
import fcntl
import os
import resource
import signal
import subprocess
import sys
import unittest

from support.programs import HANG_SECONDS, LAUNCH, RITZLP, ROOT, ProgramTest


class Failures(ProgramTest):
    @contextlib.contextmanager
    def held_job(self, *arguments, at):
        """Two ranks, held soon after a line of the log that starts with `at`: PETSc's monitor
        fills a small pipe that is not read meanwhile. Yields mpirun's process and the ranks' ids.
        """
        pipe = self.folder / "log.pipe"
        pipe.unlink(missing_ok=True)
        os.mkfifo(pipe)
        script = 'echo $$ >"pid.${OMPI_COMM_WORLD_RANK:-$PMI_RANK}"; exec "$@" >log.pipe'
        command = [LAUNCH, "2", "sh", "-c", script, "sh", RITZLP, *arguments, "-ksp_monitor"]
        with (self.folder / "errors").open("w") as errors, subprocess.Popen(
                command, cwd=self.folder, stdin=subprocess.DEVNULL, stderr=errors) as job:
            try:
                with pipe.open("rb", buffering=0) as log:
                    fcntl.fcntl(log, fcntl.F_SETPIPE_SZ, 4096)
                    self.assertTrue(any(line.startswith(at) for line in log), self.read("errors"))
                    yield job, [int(self.read(f"pid.{rank}")) for rank in (0, 1)]
                    log.readall()
                job.wait(HANG_SECONDS)
            finally:
                job.terminate()

    def messages(self, errors):
        return [line for line in errors.splitlines() if line.startswith("ritzlp: ")]

    def test_a_signal_to_one_rank_saves_and_stops_all(self):
        arguments = [self.generate(), "--checkpoint", "state", "--json", "run.json",
                     "--solution", "answer.json", "--preset", "paper"]
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGUSR1):
            with self.subTest(number):
                (self.folder / "state").unlink(missing_ok=True)
                with self.held_job(*arguments, at=b"   2 ") as (job, ranks):
                    os.kill(ranks[1], number)
                self.assertEqual(job.returncode, 3)
                self.assertEqual(self.read_json("answer.json")["status"], "interrupted")
                reached = self.read_json("run.json")["ipm_iterations"]
                self.ritzlp(*arguments)
                self.assertEqual(self.read_json("run.json")["resumed_from"], reached)

    def test_a_full_disk_ends_every_rank_and_keeps_the_checkpoint(self):
        arguments = [self.generate(), "--checkpoint", "state", "--preset", "paper"]
        self.ritzlp(*arguments, "--max-iterations", 1, code=3)
        saved = (self.folder / "state").read_bytes()
        with self.held_job(*arguments, "--max-iterations", "8", at=b"   2 ") as (job, ranks):
            resource.prlimit(ranks[0], resource.RLIMIT_FSIZE, (len(saved) // 2,) * 2)
        self.assertEqual(job.returncode, 1)
        self.assertEqual(self.messages(self.read("errors")),
                         ["ritzlp: state: cannot write: File too large"])
        self.assertEqual((self.folder / "state").read_bytes(), saved)
        self.assertEqual(list(self.folder.glob(".*.tmp")), [])

    @unittest.skipIf("sanitize" in os.environ.get("LDFLAGS", ""), "the sanitizer ends it first")
    def test_no_memory_on_one_rank_ends_every_rank(self):
        self.ritzlp("generate", "pds", "large.mps", "--nonzeros", 1000000)
        options = ["--no-presolve", "--preset", "paper", "--max-iterations", "1"]
        with self.held_job("large.mps", *options, at=b"  0 KSP") as (job, ranks):
            resource.prlimit(ranks[1], resource.RLIMIT_DATA, (1, 1))
        self.assertEqual(job.returncode, 1)
        self.assertEqual(self.messages(self.read("errors")), ["ritzlp: out of memory on rank 1"])

    def test_a_killed_rank_loses_no_checkpoint(self):
        done = self.execute(sys.executable, "-B", ROOT / "scripts" / "check-kills", "--trials", 4)
        self.assertIn("killed in a write", done.stdout)
