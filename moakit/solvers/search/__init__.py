"""What every search has, whatever its kind: an archive, a budget, and the survey of the front."""
