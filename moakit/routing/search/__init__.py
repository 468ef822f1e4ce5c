"""Ruin and recreate, the default solver for routing."""
