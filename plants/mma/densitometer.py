"""What the densitometer on the reactor's sample loop makes of the mixture."""

from plants.mma.equations import State, conversion
from plants.mma.parameters import Parameters
from plants.quantities import ZERO_CELSIUS

# Conversion over-read for each K by which the mixture is warmer than the instrument. Chosen: the
# paper gives only the sign.
THERMAL_ERROR = 0.005  # 1/K


def apparent_conversion(state: State, parameters: Parameters, thermal_error: float = THERMAL_ERROR) -> float:
    return conversion(state, parameters) + thermal_error * (state.temperature - state.densitometer)


def density(state: State, converted: float, parameters: Parameters) -> float:
    """The density in kg/m³ that goes with this conversion, at the state's temperature and solvent content."""
    mixture = parameters.mixture
    celsius = state.temperature - ZERO_CELSIUS
    monomer_density = 966.5 - 1.164 * celsius  # second-hand
    solvent_density = 866.6 - 0.943 * (celsius - 22.05)  # a line through Perry's correlation
    solvent = state.solvent * mixture.solvent_mass
    solvent_share = solvent / (solvent + state.monomer * mixture.monomer_mass + state.polymer)
    solute_volume = (1 - converted) / monomer_density + converted / mixture.polymer_density
    return 1 / (solvent_share / solvent_density + (1 - solvent_share) * solute_volume)
