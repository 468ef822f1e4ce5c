"""A tree of visited solutions, in which you can go back and branch, and its file."""
