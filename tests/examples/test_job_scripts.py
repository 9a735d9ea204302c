"""The job scripts, with stand-ins for the scheduler's programs that note their arguments."""

import os

from support.programs import ROOT, ProgramTest

PBS_JOB = """Job Id: 7.server
    Job_Name = study
    queue = long_exec
    Resource_List.mem = 16gb
    Resource_List.mpiprocs = 16
    Resource_List.ncpus = 16
    Resource_List.ngpus = 2
    Resource_List.nodect = 2
    Resource_List.place = scatter:excl
    Resource_List.select = 2:ncpus=8:mpiprocs=8:ompthreads=1:ngpus=1
    Resource_List.walltime = 08:09:00
    project = grids
"""


class JobScripts(ProgramTest):
    def stand_in(self, name, body=""):
        self.write(name, f'#!/bin/sh\necho "$@" >{name}.called\n{body}\n')
        (self.folder / name).chmod(0o755)

    def run_job(self, script, launcher, status, *arguments, **settings):
        self.stand_in(launcher, f"""echo '{{"status": "{status}"}}' >m.mps.record.json; exit 3""")
        path = f"{self.folder}{os.pathsep}{os.environ['PATH']}"
        self.execute("sh", ROOT / "examples" / script, *arguments, code=3,
                     environment={"PATH": path, **settings})

    def run_pbs(self, status, **settings):
        self.write("job", PBS_JOB)
        self.stand_in("qstat", "cat job")
        self.stand_in("qsub", "echo $RESTARTS >restarts")
        self.run_job("resubmit.pbs", "mpirun", status, MODEL="m.mps", PBS_JOBID="7.server",
                     PBS_O_WORKDIR=str(self.folder), PBS_O_QUEUE="long", PBS_JOBNAME="study",
                     PBS_ACCOUNT="energy", **settings)

    def test_pbs_resubmits_with_what_the_job_had(self):
        self.run_pbs("time_limit", RESTARTS="3")
        self.assertIn(f"--time-limit {8 * 3600 + 4 * 60} ", self.read("mpirun.called"))
        self.assertEqual(
            self.read("qsub.called").split(f" {ROOT}")[0],
            "-q long -N study -A energy -P grids -l place=scatter:excl"
            " -l select=2:ncpus=8:mpiprocs=8:ompthreads=1:ngpus=1 -l walltime=08:09:00")
        self.assertEqual(self.read("restarts"), "4\n")

    def test_pbs_stops_after_qdel_or_too_many_slots(self):
        self.run_pbs("interrupted")
        self.run_pbs("time_limit", RESTARTS="20")
        self.assertFalse((self.folder / "qsub.called").exists())

    def test_slurm_requeues_only_after_a_signal_and_leaves_the_mpi_type_to_the_site(self):
        self.stand_in("scontrol")
        self.run_job("requeue.sbatch", "srun", "iteration_limit", "m.mps", SLURM_JOB_ID="7")
        self.assertFalse((self.folder / "scontrol.called").exists())
        self.run_job("requeue.sbatch", "srun", "interrupted", "m.mps", SLURM_JOB_ID="7")
        self.assertEqual(self.read("scontrol.called"), "requeue 7\n")
        self.assertNotIn("--mpi", self.read("srun.called"))
