"""Runs a solve on MPI ranks: in this process, in a job of its own, or on a communicator."""
