"""Recordings in the window: making them, listing them, replaying them and resuming them."""
