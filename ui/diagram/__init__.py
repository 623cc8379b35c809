"""Process diagrams: one canvas, and one set of symbols for every plant."""
