"""Trends of any points against simulated time."""
