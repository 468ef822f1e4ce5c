"""Solvers that prove their results: a scan for a table, and HiGHS for a linear model."""
