"""The GA's operators for real variables, at the short path that the course imports."""

from moakit.solvers.genetic.real import TUNING, crossover, mutate, polynomial_shifts, sbx

__all__ = ["ETA_CROSSOVER", "ETA_MUTATION", "crossover", "mutate", "polynomial_shifts", "sbx"]

ETA_CROSSOVER = TUNING.eta_crossover
ETA_MUTATION = TUNING.eta_mutation
