"""Seeing the options: a sample of the whole front, or all of it where that can be proven."""
