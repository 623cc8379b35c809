"""The controllers' settings, in the operator's units."""

from dataclasses import dataclass

from controllers.glc_channel import GlcTuning, Rest
from controllers.pid import Tuning

PERIOD_S = 5  # published
JACKET_LIMIT = 90.05  # °C; published as 363.2 K
POWER_OVER_JACKET_LIMIT = 0.6  # kW; published

TEMPERATURE_GLC = GlcTuning(lag_s=200, inertia_s2=2000, gain=10)  # chosen: the paper gives none
TEMPERATURE_PID = Tuning(1.5, 400, 15)  # kW/K; fitted, at about the same heater noise as GLC
DERIVATIVE_LAG_S = 5.0

# Chosen: well above the noise, and long enough for a real trend to leave the band.
TEMPERATURE_REST = Rest(band=0.3, duration_s=120)
CONVERSION_REST = Rest(band=0.3, duration_s=900)


@dataclass(frozen=True)
class ConversionTuning:
    glc: GlcTuning
    pid: Tuning  # l/h per %; fitted. The gain is negative because more feed lowers conversion.


CONVERSION_TUNINGS = {
    "paper": ConversionTuning(GlcTuning(2.1e4, 2e7, 10), Tuning(-0.072, 1500)),  # GLC's is published
    "fast": ConversionTuning(GlcTuning(4200, 8e5, 10), Tuning(-0.36, 1500)),  # GLC's is five times as fast
}
