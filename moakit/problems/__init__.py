"""Ready-made problems other than routing."""
