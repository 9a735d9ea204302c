#!/bin/sh
# Usage: sbatch requeue.sbatch MODEL [ritzlp options]
# Solves MODEL over as many time slots as it takes. Two to three minutes before each ends, Slurm
# signals the ranks; they save and exit with 3, and the job puts itself back in the queue.
#SBATCH --job-name=ritzlp
#SBATCH --ntasks=2
#SBATCH --cpus-per-task=1
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u
model=${1:?usage: sbatch requeue.sbatch MODEL [ritzlp options]}
shift
name=$(basename "$model")
most_restarts=20
rm -f "$name.record.json"

# The site's default MPI type is used; SLURM_MPI_TYPE chooses another of "srun --mpi=list". srun would
# inherit an --export=NONE from sbatch, and then give the ranks no environment.
srun --export=ALL --kill-on-bad-exit "${RITZLP:-ritzlp}" "$model" \
  --checkpoint "$name.ckpt" --solution "$name.solution.json" --json "$name.record.json" "$@"
code=$?

# The record tells a signal from a limit of the user's own, which the exit code does not.
if grep -qs '"status": *"interrupted"' "$name.record.json" &&
  [ "${SLURM_RESTART_COUNT:-0}" -lt $most_restarts ]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $code
