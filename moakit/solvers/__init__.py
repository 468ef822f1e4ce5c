"""How a score is minimised. `search` keeps the books, `kinds` decides, and the rest do the work."""
