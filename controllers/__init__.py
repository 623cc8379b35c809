"""Algorithms only. A model-based one is handed its model."""
