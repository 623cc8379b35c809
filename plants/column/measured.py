"""Measurements that the column's thermodynamics are checked against."""

# Methanol and water boiling at 1 atm: liquid and vapour methanol mole fractions, and °C.
# The classic handbook table, taken second-hand from two public transcriptions.
BOILING_TABLE = (
    (0.02, 0.134, 96.4),
    (0.06, 0.304, 91.2),
    (0.1, 0.418, 87.7),
    (0.2, 0.579, 81.7),
    (0.3, 0.665, 78.0),
    (0.4, 0.729, 75.3),
    (0.5, 0.779, 73.1),
    (0.6, 0.825, 71.2),
    (0.7, 0.870, 69.3),
    (0.8, 0.915, 67.6),
    (0.9, 0.958, 66.0),
)
