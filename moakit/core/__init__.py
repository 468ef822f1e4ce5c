"""What every other layer speaks of: problems, solutions, dominance and scalarizers."""
