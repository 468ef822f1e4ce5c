"""The methods that steering is compared with. Each evolves a whole set of solutions at once."""
