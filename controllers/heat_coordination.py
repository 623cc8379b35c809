"""Sharing a demand for net heat between a heater and a coolant valve (Soroush & Kravaris, Eqs. 14, 15)."""

from dataclasses import dataclass

LEAST_APPROACH = 1.0  # K; keeps the coolant flow finite when the jacket is as cold as the coolant


@dataclass(frozen=True)
class HeatCoordination:
    """Heats or cools, never both. Temperatures may be on any scale of kelvin-sized degrees."""

    most_power: float  # kW
    most_coolant: float  # in any unit of flow
    coolant_capacity: float  # kW/K for each unit of that flow
    coolant_temperature: float
    jacket_limit: float
    power_over_limit: float  # kW allowed while the jacket is above its limit

    def over_limit(self, jacket: float) -> bool:
        """A bad reading counts as too hot."""
        return not jacket <= self.jacket_limit

    def limits(self, jacket: float) -> tuple[float, float]:
        """The least and the most net heat that can be had now, in kW."""
        most = self.power_over_limit if self.over_limit(jacket) else self.most_power
        return -self.most_coolant * self._cooling_per_flow(jacket), most

    def split(self, net_heat: float, jacket: float) -> tuple[float, float]:
        """The heater's power and the coolant's flow."""
        if net_heat >= 0:
            return min(net_heat, self.limits(jacket)[1]), 0.0
        return 0.0, min(-net_heat / self._cooling_per_flow(jacket), self.most_coolant)

    def net_heat(self, power: float, coolant: float, jacket: float) -> float:
        return power - coolant * self._cooling_per_flow(jacket)

    def _cooling_per_flow(self, jacket: float) -> float:
        approach = jacket - self.coolant_temperature
        return self.coolant_capacity * (approach if approach > LEAST_APPROACH else LEAST_APPROACH)
