"""The constants, and the type of a quantity, that the plants share."""

from typing import Any, TypeAlias

Scalar: TypeAlias = Any  # a float, or a CasADi expression for one

ZERO_CELSIUS = 273.15  # K
PASCAL_PER_BAR = 1e5
SECONDS_PER_HOUR = 3600
GAS_CONSTANT = 8.314  # J/(mol K), or kJ/(kmol K); rounded as in the sources of the rate constants
