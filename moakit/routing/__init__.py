"""Vehicle routing with time windows and five objectives."""
