"""The parts of scripts/bench: instances, solvers, timed processes and tables."""
