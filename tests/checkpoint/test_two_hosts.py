"""MPI over TCP, with files that only rank 0 sees."""

import subprocess

from support.programs import ROOT, ProgramTest


class TwoHosts(ProgramTest):
    def test_stop_resume_and_answer(self):
        probe = '[ "$(id -u)" = 0 ] && unshare --net --mount ip link add type veth'
        if subprocess.run(probe, shell=True, capture_output=True, check=False).returncode != 0:
            self.skipTest("needs root, iproute2 and network namespaces")
        self.assertIn("Two hosts", self.execute(ROOT / "scripts" / "check-two-hosts").stdout)
