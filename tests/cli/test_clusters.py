"""The programs among launchers, a site's settings and PETSc's options."""

import os
import re
import shutil
import subprocess

from support.programs import CBC, HANG_SECONDS, LAUNCH, RITZLP, SHIPPING, ProgramTest


def launcher_is_open_mpi():
    version = subprocess.run(["mpirun", "--version"], capture_output=True, text=True, check=False)
    return "open-mpi" in version.stdout.lower()


class Launchers(ProgramTest):
    def write_scenarios(self):
        for rank in (0, 1):
            self.write(f"{rank}.lp", f"Minimize\n x\nSubject To\n x >= {rank + 5}\nEnd\n")

    def on_each_rank(self, ranks, script, *arguments, **settings):
        """Runs a shell script, which finds its rank in $r."""
        script = "r=${OMPI_COMM_WORLD_RANK:-$PMI_RANK}; " + script
        return self.execute(LAUNCH, ranks, "sh", "-c", script, *arguments, **settings)

    def test_each_rank_of_a_scenario_loop_solves_its_own_models(self):
        self.write_scenarios()
        script = 'for k in a b; do "$0" $r.lp solve solution $r$k.sol || exit; done'
        for ranks, settings in ((1, {}), (2, {}),
                                (2, {"RITZLP_LAUNCHER": f'"{LAUNCH}"', "RITZLP_RANKS": "1"})):
            self.on_each_rank(ranks, script, CBC, environment=settings)
            for rank in range(ranks):
                for turn in "ab":
                    header = self.read(f"{rank}{turn}.sol").splitlines()[0]
                    self.assert_close(float(header.split()[-1]), rank + 5)

    def test_a_callers_step_is_hidden_and_its_allocation_and_settings_are_kept(self):
        hidden = {"SLURM_STEP_ID", "SLURM_STEP_NUM_TASKS", "SLURM_PROCID", "PMI_FD", "PMIX_RANK"}
        kept = {"SLURM_JOB_ID", "SLURM_NODELIST", "OMPI_MCA_btl"}
        settings = {name: "2" for name in hidden | kept}
        log = self.execute(CBC, SHIPPING, "solve", code=1,
                           environment={**settings, "RITZLP_LAUNCHER": "sh -c env"}).stdout
        self.assertEqual(set(re.findall(r"ritzlp \| (\w+)=", log)) & (hidden | kept), kept)

    def test_a_new_jobs_ranks_have_the_callers_processors(self):
        self.write("ritzlp", "#!/bin/sh\ngrep Cpus_allowed_list /proc/self/status\n")
        (self.folder / "ritzlp").chmod(0o755)
        shutil.copy(CBC, self.folder)
        allowed = sorted(os.sched_getaffinity(0))
        for mask in (allowed, allowed[-1:]):
            confined = ["taskset", "-c", ",".join(map(str, mask))]
            expected = self.execute(*confined, "./ritzlp").stdout.split()[1]
            log = self.execute(*confined, "./ritzlp-cbc", SHIPPING, "solve", code=1,
                               environment={"RITZLP_RANKS": "2"}).stdout
            self.assertEqual(re.findall(r"Cpus_allowed_list:\s*(\S+)", log), [expected] * 2)

    def test_a_check_that_only_rank_1_was_given_is_run(self):
        self.write_scenarios()
        self.ritzlp("0.lp", "--solution", "answer.json")
        done = self.on_each_rank(2, 'exec "$0" verify $r.lp answer.json', RITZLP, code=1)
        self.assertIn("Rejected", done.stdout)
        self.on_each_rank(2, 'exec "$0" verify 0.lp answer.json $([ $r = 0 ] || echo --fast)',
                          RITZLP, code=2)
        self.execute(LAUNCH, 1, RITZLP, "verify", "0.lp", "answer.json", ":",
                     "-n", 1, RITZLP, "verify", "1.lp", "answer.json", code=1)
        once = self.ritzlp("verify", "0.lp", "answer.json", ranks=2)
        self.assertEqual(once.stdout.count("Accepted"), 1)

    def test_another_mpis_launcher_is_refused(self):
        size = "PMI_SIZE" if launcher_is_open_mpi() else "OMPI_COMM_WORLD_SIZE"
        for name in (size, "SLURM_STEP_NUM_TASKS"):
            done = self.execute(RITZLP, SHIPPING, "--json", "run.json", code=2,
                                environment={name: "4"})
            self.assertRegex(done.stderr, f"{name}=4.*own launcher")
            self.assertEqual(list(self.folder.iterdir()), [])
        self.execute(RITZLP, SHIPPING, environment={size: "4", "RITZLP_INDEPENDENT": "1"})
        self.execute(LAUNCH, 1, RITZLP, SHIPPING, environment={"SLURM_STEP_NUM_TASKS": "4"})


class Settings(ProgramTest):
    def threads_under(self, **settings):
        """Of a command that starts no MPI, once it has opened its model."""
        pipe = self.folder / "pipe"
        pipe.unlink(missing_ok=True)
        os.mkfifo(pipe)
        plain = {name: text for name, text in os.environ.items() if "NUM_THREADS" not in name}
        with subprocess.Popen([RITZLP, "verify", pipe, "absent"], stderr=subprocess.DEVNULL,
                              env={**plain, **settings}) as process:
            with pipe.open("w", encoding="utf-8"):
                threads = len(os.listdir(f"/proc/{process.pid}/task"))
            process.wait(HANG_SECONDS)
        return threads

    def test_only_a_thread_count_gives_blas_more_threads(self):
        if self.threads_under(OMP_NUM_THREADS="2") == 1:
            self.skipTest("this BLAS starts no threads while it loads, or has one processor")
        for settings in ({}, {"OMP_STACKSIZE": "64M"}, {"OMP_PLACES": "cores"},
                         {"OMP_NUM_THREADS": ""}):
            self.assertEqual(self.threads_under(**settings), 1, settings)

    def transports_under(self, parameters, *launcher):
        (self.folder / ".openmpi").mkdir(exist_ok=True)
        self.write(".openmpi/mca-params.conf", parameters + "\nbtl_base_verbose = 100\n")
        done = self.execute(*launcher, RITZLP, SHIPPING, environment={
            "HOME": str(self.folder), "OMPI_ALLOW_RUN_AS_ROOT": "1",
            "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"})
        return set(re.findall(r"found loaded component (\w+)", done.stdout + done.stderr))

    def test_a_job_has_the_transports_of_a_parameter_file_and_a_lone_process_none(self):
        if not launcher_is_open_mpi():
            self.skipTest("parameter files are Open MPI's")
        job = ["mpirun", "--oversubscribe", "-n", 2]
        self.assertEqual(self.transports_under("btl = self,tcp", *job), {"self", "tcp"})
        self.assertEqual(self.transports_under("btl = self,tcp"), {"self"})

    def test_petsc_options_are_honoured_or_reported(self):
        done = self.execute(
            RITZLP, self.generate(), "--json", "run.json", "-ksp_rtol", "1e-9", "-pc_type",
            "ritzlp_splitting", "-ksp_type", "gmres", "-ksp_norm_type", "natural",
            "-ksp_converged_reason", environment={"PETSC_OPTIONS": "-KSP_MAX_IT 1 -pc_type ilu"})
        record = self.read_json("run.json")
        self.assertEqual(record["options"]["cg_tol"], 1e-9)
        self.assertEqual({step["preconditioner"] for step in record["iterations"]}, {"splitting"})
        self.assertEqual(set(re.findall(r"Warning: (\S+) has no effect", done.stderr)),
                         {"-ksp_type", "-ksp_max_it", "-pc_type"})
        self.assertIn("Linear solve converged", done.stdout)
