"""The steady state that a recipe gives, and the feeds that hold it."""

from functools import cache
from typing import NamedTuple

import casadi

from plants.errors import ModelError
from plants.newton import find_root
from plants.polyethylene.balances import molar_density
from plants.polyethylene.equations import SHARED_STATES, Inputs, Outputs, State, equations
from plants.polyethylene.exchanger import Exchanger
from plants.polyethylene.grades import Recipe
from plants.polyethylene.parameters import COOLER

FREE_INPUTS = Inputs._fields.index("water_command") + 1  # the four feeds, the discharge and the water


class Steady(NamedTuple):
    state: tuple[float, ...]
    inputs: Inputs


@cache
def steady_state(recipe: Recipe, exchanger: Exchanger) -> Steady:
    model = equations(exchanger)
    state = State(*casadi.vertsplit(model.state)[:SHARED_STATES])
    outputs = Outputs(*casadi.vertsplit(model.outputs))
    residual = casadi.vertcat(
        model.rates,
        state.temperature - recipe.temperature,
        state.bed_weight - recipe.bed_weight,
        outputs.pressure - recipe.pressure,
        outputs.ethylene_pressure - recipe.ethylene_pressure,
        outputs.hydrogen_ratio - recipe.hydrogen_ratio,
        outputs.butene_ratio - recipe.butene_ratio,
    )
    unknowns = casadi.vertcat(model.state, model.inputs[:FREE_INPUTS])
    guess = _guess(recipe, exchanger)
    given = guess.inputs[FREE_INPUTS:]
    residual = casadi.substitute(residual, model.inputs[FREE_INPUTS:], casadi.SX(given))
    solution = find_root(residual, unknowns, [*guess.state, *guess.inputs[:FREE_INPUTS]])
    if solution is None:
        raise ModelError("No steady state was found for this recipe.")
    return Steady(tuple(solution[:-FREE_INPUTS]), Inputs(*solution[-FREE_INPUTS:], *given))


def _guess(recipe: Recipe, exchanger: Exchanger) -> Steady:
    """Round figures of the right size, with a cooler profile that has no pinch."""
    ethylene = molar_density(recipe.ethylene_pressure, recipe.temperature)
    butene, hydrogen = recipe.butene_ratio * ethylene, recipe.hydrogen_ratio * ethylene
    span = 14.0 * recipe.catalyst  # K between the bed and the water
    water = recipe.temperature - span
    state = State(
        ethylene=ethylene,
        butene=butene,
        hydrogen=hydrogen,
        nitrogen=molar_density(recipe.pressure, recipe.temperature) - ethylene - butene - hydrogen,
        poison=0.0,
        sites=8.0,
        bed_weight=recipe.bed_weight,
        temperature=recipe.temperature,
        chain_length=0.6,
        specific_volume=1.07,
        water_inlet=water,
        thermowell=recipe.temperature,
        circulation=1.0,
        water_flow=1.0,
    )
    if exchanger is Exchanger.A:
        cooler = [20.0]
    else:
        gas = [water + span * 0.4 ** (COOLER.stages - stage) for stage in range(COOLER.stages)]
        cooler = [water] * COOLER.stages + gas
    return Steady((*state, *cooler), Inputs(200.0, 3.0, 2.0, 4.0, 5.0, water, recipe.catalyst, recipe.vent))
