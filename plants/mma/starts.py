"""States to start from: the cold charge, and steady operation."""

import casadi
import numpy as np

from plants.errors import ModelError
from plants.mma.equations import Inputs, State, conversion, rate_function
from plants.mma.parameters import Parameters
from plants.newton import find_root

NOMINAL_TEMPERATURE = 343.2  # K; published
NOMINAL_CONVERSION = 0.50  # published

# Round figures near nominal: the solver's first guess and its scales.
_TYPICAL = State(1.9, 0.022, 6.5, 190.0, 343.0, 353.0, 0.0055, 1.3e7, 1e-3, 343.0)
_TYPICAL_FLOW = 1.4e-7  # m³/s
_TYPICAL_HEATER = 0.7  # kW
_TYPICAL_RESIDENCE = 8000.0  # s


def cold_charge(parameters: Parameters) -> State:
    """Monomer solution at room temperature, just after the initiator has been added."""
    feeds, room = parameters.feeds, parameters.room_temperature
    return State(
        feeds.monomer, feeds.charged_initiator, feeds.solvent_with_monomer, 0.0, room, room, densitometer=room
    )


def steady_operation(
    parameters: Parameters, temperature: float = NOMINAL_TEMPERATURE, converted: float = NOMINAL_CONVERSION
) -> tuple[State, Inputs]:
    """The steady state at this temperature and conversion, and the inputs that hold it."""
    scales = np.array([*_TYPICAL, _TYPICAL_FLOW, _TYPICAL_HEATER])
    scaled = casadi.SX.sym("scaled", len(scales))
    *values, flow, heater = casadi.vertsplit(scaled * scales)
    state, inputs = State(*values), Inputs(flow, parameters.feeds.initiator_flow, heater)
    change = rate_function(parameters)(casadi.vertcat(*state), casadi.vertcat(*inputs))
    errors = casadi.vertcat(
        change / scales[:-2] * _TYPICAL_RESIDENCE,
        state.temperature - temperature,
        conversion(state, parameters) - converted,
    )
    guess = np.array([*_TYPICAL._replace(inhibitor=0.0), _TYPICAL_FLOW, _TYPICAL_HEATER]) / scales
    solution = find_root(errors, scaled, guess)
    if solution is None or not 0 <= solution[-2] * _TYPICAL_FLOW <= parameters.feeds.most_monomer_flow:
        raise ModelError(f"No monomer flow holds {converted:.0%} conversion at {temperature:.1f} K.")
    *values, flow, heater = (scales * solution).tolist()
    return State(*values)._replace(inhibitor=0.0), inputs._replace(monomer_flow=flow, heater=heater)
