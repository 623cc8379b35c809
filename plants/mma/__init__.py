"""Solution polymerization of methyl methacrylate in a jacketed stirred tank (Soroush & Kravaris 1994)."""
