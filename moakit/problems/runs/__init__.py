"""Running a user's function as seldom as possible. `runner.py` leads, and the rest serve it."""
