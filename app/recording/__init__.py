"""Runs kept as `.drill` files: writing, reading, resuming, replaying and checking them."""
