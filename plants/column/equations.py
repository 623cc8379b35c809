"""Tray-by-tray mass and energy balances of the column, in g, s, J and °C, with methanol mass fractions.

Stage 0 is the reboiler, stages 1 to 8 are the trays counted upward, and stage 9 is the reflux drum.
The state holds ten liquid holdups, ten methanol fractions and the temperatures of stages 0 to 8.
A boiling stage relaxes to its bubble point; one that is short of heat stops boiling and cools.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import casadi

from plants import methanol_water as mixture
from plants.quantities import ZERO_CELSIUS, Scalar

TRAYS = 8
REBOILER = 0
DRUM = TRAYS + 1
HOLDUPS = slice(0, DRUM + 1)
FRACTIONS = slice(HOLDUPS.stop, HOLDUPS.stop + DRUM + 1)
TEMPERATURES = slice(FRACTIONS.stop, FRACTIONS.stop + DRUM)
STATES = TEMPERATURES.stop


@dataclass(frozen=True)
class Hardware:
    feed_tray: int = 4  # the paper's "tray 5" counts the reboiler
    pressure: float = mixture.ATMOSPHERE  # Pa; chosen
    ambient: float = 20.0  # °C; chosen
    reflux_temperature: float = 60.0  # °C; chosen
    stripping_efficiency: float = 0.77  # Murphree, trays 1 to 4; fitted to the paper's Table 1 and gains
    rectifying_efficiency: float = 0.713  # Murphree, trays 5 to 8; fitted likewise
    steam_latent_heat: float = 2202.0  # J/g; IAPWS-95 at a chosen 2 bar
    steam_side_loss: float = 65.05  # W/K; fitted to close the heat balance of Table 1
    wall_loss: float = 2.0  # W/K on each stage; chosen
    weir_holdup: float = 400.0  # g on a tray before it overflows; chosen for pilot scale
    weir_lag_s: float = 5.0  # chosen
    boiling_lag_s: float = 5.0  # chosen
    boiling_slope: float = 27.0  # K of superheat for each e-fold of bubble pressure; Clausius-Clapeyron
    drum_capacity: float = 4000.0  # g at 100 %; chosen
    reboiler_capacity: float = 32000.0  # g at 100 %; fitted to the paper's time constants
    spill_lag_s: float = 10.0  # chosen
    pump_suction: tuple[float, float] = (0.02, 0.07)  # levels between which a pump gains suction; chosen
    tubes: tuple[float, float] = (0.05, 0.20)  # levels between which the steam tubes are covered; chosen


HARDWARE = Hardware()


class Inputs(NamedTuple):
    """The defaults are the paper's operating point, with the products that its material balance gives."""

    feed: Scalar = 18.23  # g/s
    reflux: Scalar = 10.0  # g/s
    steam: Scalar = 13.8  # g/s
    distillate: Scalar = 9.115  # g/s
    bottoms: Scalar = 9.115  # g/s
    feed_methanol: Scalar = 0.5  # mass fraction
    feed_temperature: Scalar = 50.0  # °C; chosen
    steam_heat: Scalar = 1.0  # share of the normal latent heat
    efficiency: Scalar = 1.0  # factor on every tray's efficiency


class Flows(NamedTuple):
    """What really flows, in g/s."""

    reflux: Scalar
    distillate: Scalar
    bottoms: Scalar
    boilup: Scalar
    drum_spill: Scalar
    reboiler_spill: Scalar


def _ramp(value: Scalar, start: float, end: float) -> Scalar:
    return casadi.fmin(casadi.fmax((value - start) / (end - start), 0), 1)


def _heat_input(inputs: Inputs, level: Scalar, temperature: Scalar) -> Scalar:
    condensing = HARDWARE.steam_latent_heat * inputs.steam_heat * inputs.steam
    lost = HARDWARE.steam_side_loss * (temperature - HARDWARE.ambient)
    return casadi.fmax(0, condensing - lost) * _ramp(level, *HARDWARE.tubes)


def _tray_efficiency(tray: int, holdup: Scalar, factor: Scalar) -> Scalar:
    below_feed = tray <= HARDWARE.feed_tray
    clean = HARDWARE.stripping_efficiency if below_feed else HARDWARE.rectifying_efficiency
    # A tray that runs dry stops separating.
    return clean * factor * _ramp(holdup, 0.25 * HARDWARE.weir_holdup, 0.75 * HARDWARE.weir_holdup)


def balances(state: casadi.SX, inputs: Inputs) -> tuple[casadi.SX, Flows]:
    """The rate of change of the state, and the flows that go with it."""
    holdup, fraction, temperature = (
        casadi.vertsplit(state[part]) for part in (HOLDUPS, FRACTIONS, TEMPERATURES)
    )
    temperature.append(HARDWARE.reflux_temperature)
    heat_capacity = [mixture.short_heat_capacity(value) for value in fraction]

    reboiler_level = holdup[REBOILER] / HARDWARE.reboiler_capacity
    drum_suction = _ramp(holdup[DRUM] / HARDWARE.drum_capacity, *HARDWARE.pump_suction)
    liquid = [
        inputs.bottoms * _ramp(reboiler_level, *HARDWARE.pump_suction),
        *(casadi.fmax(0, held - HARDWARE.weir_holdup) / HARDWARE.weir_lag_s for held in holdup[1:DRUM]),
        inputs.reflux * drum_suction,
    ]

    holdup_rate, fraction_rate, temperature_rate, vapour = [], [], [], []
    # The vapour that enters a stage: its flow, mole and mass fractions, and enthalpy.
    rising: Scalar = 0.0
    rising_moles: Scalar = 0.0
    rising_fraction: Scalar = 0.0
    rising_enthalpy: Scalar = 0.0
    for stage in range(DRUM):
        celsius, methanol = temperature[stage], fraction[stage]
        liquid_moles = mixture.to_mole_fraction(_ramp(methanol, 0, 1))
        partial, water = mixture.partial_pressures(liquid_moles, celsius + ZERO_CELSIUS)
        superheat = HARDWARE.boiling_slope * casadi.log((partial + water) / HARDWARE.pressure)
        leaving_moles = partial / (partial + water)

        # Each stream that enters is weighed against this stage's liquid, so outflows cancel.
        inflow = liquid[stage + 1]
        heat = inflow * heat_capacity[stage + 1] * (temperature[stage + 1] - celsius)
        heat -= HARDWARE.wall_loss * (celsius - HARDWARE.ambient)
        enrichment = inflow * (fraction[stage + 1] - methanol)
        if stage == HARDWARE.feed_tray:
            feed_heat_capacity = mixture.short_heat_capacity(inputs.feed_methanol)
            inflow = inflow + inputs.feed
            heat += inputs.feed * feed_heat_capacity * (inputs.feed_temperature - celsius)
            enrichment += inputs.feed * (inputs.feed_methanol - methanol)
        if stage == REBOILER:
            heat += _heat_input(inputs, reboiler_level, celsius)
        else:
            efficiency = _tray_efficiency(stage, holdup[stage], inputs.efficiency)
            leaving_moles = rising_moles + efficiency * (leaving_moles - rising_moles)
            inflow = inflow + rising
            heat += rising * (rising_enthalpy - mixture.short_liquid_enthalpy(rising_fraction, celsius))
            enrichment += rising * (rising_fraction - methanol)

        rising_moles = leaving_moles
        rising_fraction = mixture.to_mass_fraction(leaving_moles)
        rising_enthalpy = mixture.short_vapour_enthalpy(rising_fraction, celsius)
        latent = rising_enthalpy - mixture.short_liquid_enthalpy(rising_fraction, celsius)
        thermal_mass = holdup[stage] * heat_capacity[stage]
        rising = casadi.fmax(0, (heat + thermal_mass * superheat / HARDWARE.boiling_lag_s) / latent)

        vapour.append(rising)
        holdup_rate.append(inflow - liquid[stage] - rising)
        fraction_rate.append((enrichment - rising * (rising_fraction - methanol)) / holdup[stage])
        temperature_rate.append((heat - rising * latent) / thermal_mass)

    flows = Flows(
        reflux=liquid[DRUM],
        distillate=inputs.distillate * drum_suction,
        bottoms=liquid[REBOILER],
        boilup=vapour[REBOILER],
        drum_spill=casadi.fmax(0, holdup[DRUM] - HARDWARE.drum_capacity) / HARDWARE.spill_lag_s,
        reboiler_spill=casadi.fmax(0, holdup[REBOILER] - HARDWARE.reboiler_capacity) / HARDWARE.spill_lag_s,
    )
    holdup_rate[REBOILER] -= flows.reboiler_spill
    holdup_rate.append(rising - flows.reflux - flows.distillate - flows.drum_spill)
    fraction_rate.append(rising * (rising_fraction - fraction[DRUM]) / holdup[DRUM])
    return casadi.vertcat(*holdup_rate, *fraction_rate, *temperature_rate), flows


@cache
def rate_function() -> casadi.Function:
    """The balances as a function: (state, inputs) to (rate of change, flows)."""
    state = casadi.SX.sym("state", STATES)
    inputs = casadi.SX.sym("inputs", len(Inputs._fields))
    rate, flows = balances(state, Inputs(*casadi.vertsplit(inputs)))
    return casadi.Function("column_rate", [state, inputs], casadi.cse([rate, casadi.vertcat(*flows)]))
