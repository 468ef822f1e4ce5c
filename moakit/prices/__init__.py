"""What a gain in one objective costs in another: the curve through a solution, and its slope."""
