"""Solvers that work on any problem: the genetic algorithm, and a polish for real variables."""
