"""The ways to look over a whole front, and to choose a few solutions from all that was seen."""
