"""Walking along a Pareto front from a chosen solution (Pérez, Cuate, Schütze, Alvarado, 2016)."""
