"""Thermodynamics of methanol and water from 1 to 5 bar: Wilson liquid, ideal vapour, no heat of mixing.

Unless a name says otherwise, fractions are methanol mole fractions, temperatures are in K, pressures in Pa
and enthalpies in J/mol. Every function but `bubble_point` takes floats or CasADi expressions alike.
Handbook figures are second-hand, as the `chemicals` package tabulates them; see docs/plants/column.md.
"""

import math
from dataclasses import dataclass

import casadi

from plants.quantities import Scalar

ATMOSPHERE = 101325.0  # Pa
REFERENCE = 298.15  # K; zero of the full enthalpies, and the basis of volumetric flows
ATMOSPHERIC_REFERENCE_C = 65.0  # °C; zero of the short enthalpies


def _polynomial(coefficients: tuple[float, ...], argument: Scalar) -> Scalar:
    value = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        value = value * argument + coefficient
    return value


@dataclass(frozen=True)
class Component:
    molar_mass: float  # g/mol; VDI tables
    antoine: tuple[float, float, float]  # log10(p/Pa) = A - B/(T + C); Poling et al.
    volume_terms: tuple[float, ...]  # cm³/mol, in powers of T - 298.15; fitted to Perry and IAPWS-95
    heat_capacity_terms: tuple[float, ...]  # liquid, J/(mol K), in powers of T; Perry table 2-153
    critical_temperature: float  # K; Perry table 2-150, as are the next two
    latent_scale: float  # J/mol
    latent_exponent_terms: tuple[float, ...]  # in powers of the reduced temperature
    # The short form for 1 atm: the figures above, linearised between 65 and 100 °C.
    short_liquid_heat_capacity: float  # J/(mol K)
    short_vapour_heat_capacity: float  # J/(mol K)
    short_latent_heat: float  # J/mol at 65 °C

    def log_vapour_pressure(self, temperature: Scalar) -> Scalar:
        """The natural logarithm of the pressure in Pa."""
        a, b, c = self.antoine
        return a * math.log(10) - b * math.log(10) / (temperature + c)

    def liquid_volume(self, temperature: Scalar) -> Scalar:
        """In cm³/mol."""
        return _polynomial(self.volume_terms, temperature - REFERENCE)

    def liquid_enthalpy(self, temperature: Scalar) -> Scalar:
        integral = [term / power for power, term in enumerate(self.heat_capacity_terms, start=1)]
        at_reference = _polynomial((0.0, *integral), REFERENCE)
        return _polynomial((-at_reference, *integral), temperature)

    def latent_heat(self, temperature: Scalar) -> Scalar:
        reduced = temperature / self.critical_temperature
        return self.latent_scale * (1 - reduced) ** _polynomial(self.latent_exponent_terms, reduced)

    def vapour_enthalpy(self, temperature: Scalar) -> Scalar:
        return self.liquid_enthalpy(temperature) + self.latent_heat(temperature)


METHANOL = Component(
    molar_mass=32.04,
    antoine=(10.20277, 1580.08, -33.65),
    volume_terms=(40.58, 0.0466, 1.98e-4),
    heat_capacity_terms=(105.8, -0.36223, 9.379e-4),
    critical_temperature=512.5,
    latent_scale=50451.0,
    latent_exponent_terms=(0.33594,),
    short_liquid_heat_capacity=92.0,
    short_vapour_heat_capacity=48.0,
    short_latent_heat=35120.0,
)
WATER = Component(
    molar_mass=18.02,
    antoine=(10.11564, 1687.537, -42.98),
    volume_terms=(18.07, 0.0051, 6e-5),
    heat_capacity_terms=(276.37, -2.0901, 8.125e-3, -1.4116e-5, 9.3701e-9),
    critical_temperature=647.096,
    latent_scale=52053.0,
    latent_exponent_terms=(0.3199, -0.212, 0.25795),
    short_liquid_heat_capacity=75.6,
    short_vapour_heat_capacity=34.0,
    short_latent_heat=42330.0,
)

# Wilson energies over the gas constant, K; fitted to the measured boiling table at 1 atm.
WILSON_METHANOL_WATER = 70.9
WILSON_WATER_METHANOL = 241.3
_VOLUME_RATIO = WATER.volume_terms[0] / METHANOL.volume_terms[0]


def _mix(fraction: Scalar, methanol: Scalar, water: Scalar) -> Scalar:
    return water + fraction * (methanol - water)


def molar_mass(fraction: Scalar) -> Scalar:
    """In g/mol."""
    return _mix(fraction, METHANOL.molar_mass, WATER.molar_mass)


def to_mass_fraction(mole_fraction: Scalar) -> Scalar:
    return mole_fraction * METHANOL.molar_mass / molar_mass(mole_fraction)


def to_mole_fraction(mass_fraction: Scalar) -> Scalar:
    return mass_fraction / _mix(mass_fraction, 1.0, METHANOL.molar_mass / WATER.molar_mass)


def partial_pressures(fraction: Scalar, temperature: Scalar) -> tuple[Scalar, Scalar]:
    """Of methanol and of water over a liquid. Their sum is its bubble pressure."""
    water = 1 - fraction
    lambda_12 = _VOLUME_RATIO * casadi.exp(-WILSON_METHANOL_WATER / temperature)
    lambda_21 = casadi.exp(-WILSON_WATER_METHANOL / temperature) / _VOLUME_RATIO
    around_methanol = fraction + lambda_12 * water
    around_water = water + lambda_21 * fraction
    cross = lambda_12 / around_methanol - lambda_21 / around_water
    # Activity coefficient and vapour pressure share one exponential, the dearest call in a model step.
    return (
        fraction / around_methanol * casadi.exp(METHANOL.log_vapour_pressure(temperature) + water * cross),
        water / around_water * casadi.exp(WATER.log_vapour_pressure(temperature) - fraction * cross),
    )


def bubble_point(fraction: float, pressure: float = ATMOSPHERE) -> tuple[float, float]:
    """The temperature at which a liquid starts to boil, and the methanol fraction of its vapour."""
    temperature = 360.0
    for _ in range(50):
        methanol, water = partial_pressures(fraction, temperature)
        excess = math.log((methanol + water) / pressure)
        if abs(excess) < 1e-12:
            return temperature, methanol / (methanol + water)
        # Clausius-Clapeyron with a typical latent heat over the gas constant, in K.
        temperature = 1 / (1 / temperature + excess / 4600.0)
    raise ValueError(f"no bubble point for a methanol fraction of {fraction} at {pressure} Pa")


def liquid_volume(fraction: Scalar, temperature: Scalar) -> Scalar:
    """In cm³/mol, with ideal mixing."""
    return _mix(fraction, METHANOL.liquid_volume(temperature), WATER.liquid_volume(temperature))


def liquid_enthalpy(fraction: Scalar, temperature: Scalar) -> Scalar:
    return _mix(fraction, METHANOL.liquid_enthalpy(temperature), WATER.liquid_enthalpy(temperature))


def vapour_enthalpy(fraction: Scalar, temperature: Scalar) -> Scalar:
    return _mix(fraction, METHANOL.vapour_enthalpy(temperature), WATER.vapour_enthalpy(temperature))


# The short form, by mass and in °C. It holds at 1 atm only: methanol's latent heat is 7 % high at 125 °C.


def short_heat_capacity(mass_fraction: Scalar) -> Scalar:
    """Of the liquid, in J/(g K)."""
    methanol, water = (part.short_liquid_heat_capacity / part.molar_mass for part in (METHANOL, WATER))
    return _mix(mass_fraction, methanol, water)


def short_liquid_enthalpy(mass_fraction: Scalar, celsius: Scalar) -> Scalar:
    """In J/g."""
    return short_heat_capacity(mass_fraction) * (celsius - ATMOSPHERIC_REFERENCE_C)


def short_vapour_enthalpy(mass_fraction: Scalar, celsius: Scalar) -> Scalar:
    """In J/g."""
    latent = _mix(mass_fraction, *(part.short_latent_heat / part.molar_mass for part in (METHANOL, WATER)))
    capacities = (part.short_vapour_heat_capacity / part.molar_mass for part in (METHANOL, WATER))
    return latent + _mix(mass_fraction, *capacities) * (celsius - ATMOSPHERIC_REFERENCE_C)
