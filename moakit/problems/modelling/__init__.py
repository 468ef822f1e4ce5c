"""Linear models that were written with another tool: in PuLP, or as an LP or MPS file."""
