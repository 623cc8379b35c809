"""The scenario file format, the director that fires its events, and scoring."""
