"""Shared by the measuring scripts: instances, solvers, timed processes, tables, projections."""
