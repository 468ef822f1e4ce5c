"""What every layer needs, and no lesson is about: errors, checks, wording, bars and compiling."""
