import control
import numpy as np
import pytest

from plants.column import ColumnModel
from plants.column.equations import FRACTIONS, TEMPERATURES, Inputs
from plants.column.steady import linearise, steady_state
from plants.errors import ModelError

# From an independent prototype: inputs; top and bottom; reboiler and trays; distillate and bottoms.
REFERENCE = [
    (
        Inputs(),
        (95.0, 5.0),
        (95.268, 86.662, 80.541, 77.273, 75.718, 72.783, 70.513, 68.623, 67.079),
        (9.115, 9.115),
    ),
    (
        Inputs(steam=14.49),
        (93.186, 1.065),
        (98.941, 95.249, 88.54, 81.81, 77.844, 75.575, 72.697, 70.151, 68.023),
        (9.6838, 8.5462),
    ),
    (
        Inputs(feed=20.053),
        (95.254, 10.525),
        (91.182, 81.953, 77.983, 76.121, 75.27, 72.283, 70.176, 68.41, 66.955),
        (9.3426, 10.7104),
    ),
]


@pytest.mark.parametrize(("inputs", "products", "temperatures", "draws"), REFERENCE)
def test_steady_states_meet_the_reference_values(inputs, products, temperatures, draws):
    point = steady_state(inputs)
    assert 100 * point.state[FRACTIONS][[-1, 0]] == pytest.approx(products, abs=0.005)
    assert point.state[TEMPERATURES] == pytest.approx(temperatures, abs=0.005)
    assert (point.inputs.distillate, point.inputs.bottoms) == pytest.approx(draws, abs=0.001)


def test_more_reflux_than_vapour_has_no_steady_state():
    with pytest.raises(ModelError, match="no steady state"):
        steady_state(Inputs(reflux=25.0))


def test_the_linear_model_predicts_a_small_step_of_the_plant():
    linear = linearise()
    transition, inputs = linear.sampled(600)
    model = ColumnModel()
    before = np.array([model.top, model.bottom, *model.trays])
    model.steam += 1e-3
    for _ in range(1200):
        model.step()
    expected = linear.output_matrix @ (transition @ inputs + inputs)[:, Inputs._fields.index("steam")]
    assert ([model.top, model.bottom, *model.trays] - before) / 1e-3 == pytest.approx(expected, rel=0.005)


def test_gains_and_frequency_response_agree_with_python_control():
    linear = linearise()
    system = control.ss(linear.dynamics, linear.input_matrix, linear.output_matrix, 0)
    assert linear.gains() == pytest.approx(system.dcgain())
    assert linear.response(np.array([0.003]))[0] == pytest.approx(system(0.003j))
