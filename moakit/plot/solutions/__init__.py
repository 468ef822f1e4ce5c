"""Figures of any solutions in objective space: a walk, a front, a table or a list."""
