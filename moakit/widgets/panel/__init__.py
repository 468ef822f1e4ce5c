"""The parts of the explorer: its main view, the ways to ask, and the pages under them."""
