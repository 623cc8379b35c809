"""The debrief page, and the report as PDF. Importing this package must not import Qt."""
