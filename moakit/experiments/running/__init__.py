"""Making the runs of a study, side by side, and noticing if a method or a problem has changed."""
