"""Local searches, which improve one solution: by slopes, or by small changes."""
