"""The four products, and the conditions that make them."""

from dataclasses import dataclass

MELT_INDEX_TOLERANCE = 0.10  # relative; chosen
DENSITY_TOLERANCE = 2.0  # kg/m³; chosen


@dataclass(frozen=True)
class Recipe:
    """Operating conditions. The ratios are molar, to ethylene, in the gas."""

    temperature: float  # K
    hydrogen_ratio: float
    butene_ratio: float
    catalyst: float  # kg/h
    ethylene_pressure: float = 6.67  # bar; fitted to the paper's water temperature
    pressure: float = 21.0  # bar; chosen
    bed_weight: float = 70000.0  # kg; second-hand
    vent: float = 0.125  # opening; chosen


@dataclass(frozen=True)
class Grade:
    name: str
    title: str
    melt_index: float  # g/10 min
    density: float  # kg/m³
    recipe: Recipe

    def distance(self, melt_index: float, density: float) -> float:
        """How far a product is from the target, in tolerances: up to 1 is on specification."""
        return max(
            abs(melt_index / self.melt_index - 1) / MELT_INDEX_TOLERANCE,
            abs(density - self.density) / DENSITY_TOLERANCE,
        )


# The temperature and catalyst feed of HDPE are the paper's; the rest follows recalled commercial recipes.
HDPE = Grade("hdpe", "HDPE", 8.0, 955.0, Recipe(377.0, 0.417, 0.0245, 5.8))
ROTO = Grade("roto", "Rotomoulding", 4.0, 935.0, Recipe(368.0, 0.318, 0.177, 4.5))
FILM = Grade("film", "LLDPE film", 1.0, 918.0, Recipe(360.0, 0.151, 0.361, 4.0))
INJECTION = Grade("injection", "LLDPE injection", 20.0, 926.0, Recipe(358.0, 0.601, 0.332, 4.0))
GRADES = {grade.name: grade for grade in (HDPE, ROTO, FILM, INJECTION)}


def saleable(melt_index: float, density: float) -> bool:
    """Whether the product meets the specification of any grade."""
    return any(grade.distance(melt_index, density) <= 1 for grade in GRADES.values())
