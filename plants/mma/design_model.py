"""The reactor as its controller knows it: no faults, and every measurement a state (the paper's Eq. 1)."""

import casadi

from plants.integration import runge_kutta
from plants.mma.equations import Inputs, State, conversion, rates
from plants.mma.parameters import LITRE_PER_HOUR, Parameters
from plants.quantities import ZERO_CELSIUS


def design_model(parameters: Parameters) -> casadi.Function:
    """(hidden, measured, inputs, known) → (rates of hidden, rates of measured), in the operator's units.

    hidden: monomer, initiator and solvent in kmol/m³. measured: reactor °C, conversion %, jacket °C.
    inputs: net heat to the jacket in kW, monomer flow in l/h. known: initiator flow in l/h.
    """
    hidden, measured = casadi.SX.sym("hidden", 3), casadi.SX.sym("measured", 3)
    inputs, known = casadi.SX.sym("inputs", 2), casadi.SX.sym("known")
    monomer, initiator, solvent = casadi.vertsplit(hidden)
    temperature, percent, jacket = casadi.vertsplit(measured)

    polymer = casadi.SX.sym("polymer")
    state = State(monomer, initiator, solvent, polymer, temperature + ZERO_CELSIUS, jacket + ZERO_CELSIUS)
    change = rates(state, Inputs(inputs[1] * LITRE_PER_HOUR, known * LITRE_PER_HOUR, inputs[0]), parameters)
    converting = casadi.jtimes(
        100 * conversion(state, parameters),
        casadi.vertcat(monomer, polymer),
        casadi.vertcat(change.monomer, change.polymer),
    )
    results = casadi.substitute(
        [
            casadi.vertcat(change.monomer, change.initiator, change.solvent),
            casadi.vertcat(change.temperature, converting, change.jacket),
        ],
        [polymer],
        [parameters.mixture.monomer_mass * monomer * percent / (100 - percent)],
    )
    return casadi.Function("design_model", [hidden, measured, inputs, known], results)


def hidden_step(model: casadi.Function, step_s: float) -> casadi.Function:
    """The design model's hidden states one step later, with its other arguments held."""
    hidden, *held = model.sx_in()
    stepped = runge_kutta(lambda at: model(at, *held)[0], hidden, step_s)
    return casadi.Function("hidden_step", [hidden, *held], [stepped])
