"""Models on standard input, and pipes that never deliver one."""

import os
import signal
import subprocess

from support.programs import HANG_SECONDS, LAUNCH, RITZLP, SHIPPING, SHIPPING_OPTIMUM, ProgramTest


class Pipes(ProgramTest):
    def test_a_dash_is_standard_input(self):
        for launcher in ([], [LAUNCH, 2]):
            self.execute("sh", "-c", 'gzip -c "$0" | "$@" - --json run.json', SHIPPING, *launcher,
                         RITZLP)
            self.assert_close(self.read_json("run.json")["objective"], SHIPPING_OPTIMUM)
        self.assert_refused("-", cause="stdin: the file is empty")

    def test_the_time_limit_ends_the_wait_for_a_writer(self):
        os.mkfifo(self.folder / "pipe")
        for command, ranks in ((["audit"], None), ([], 2)):
            self.ritzlp(*command, "pipe", "--time-limit", 0.1, "--json", f"{ranks}.json",
                        ranks=ranks, code=3)
            self.assertEqual(self.read_json(f"{ranks}.json")["status"], "time_limit")

    def test_a_signal_ends_the_wait_for_the_rest_of_a_model(self):
        os.mkfifo(self.folder / "pipe")
        self.write("answer.json", '{"status": "optimal"}')
        with subprocess.Popen([RITZLP, "pipe", "--solution", "answer.json"], cwd=self.folder,
                              stdout=subprocess.DEVNULL) as process:
            with (self.folder / "pipe").open("wb", buffering=0) as model:
                model.write(b"Minimize\n")
                process.send_signal(signal.SIGTERM)
                self.assertEqual(process.wait(HANG_SECONDS), 3)
        self.assertEqual(self.read_json("answer.json")["status"], "interrupted")
