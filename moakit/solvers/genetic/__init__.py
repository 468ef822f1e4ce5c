"""The genetic algorithm, and its operators for each space."""
