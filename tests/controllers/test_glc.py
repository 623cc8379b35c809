import casadi
import numpy as np
import pytest
from scipy import signal

from controllers.glc import ConversionLaw, Linearization, TemperatureLaw, derivative_function
from controllers.glc_channel import GlcTuning, Rest
from controllers.lie import AffineSystem
from controllers.reduced_observer import ReducedObserver
from plants.buffered import Buffered
from plants.mma.design_model import design_model, hidden_step
from plants.mma.parameters import LITRE_PER_HOUR, Parameters
from plants.mma.reactor import Reactor
from plants.mma.starts import steady_operation
from plants.quantities import ZERO_CELSIUS

PARAMETERS = Parameters()
MODEL = design_model(PARAMETERS)
TEMPERATURE, CONVERSION = GlcTuning(200, 2000, 10), GlcTuning(2.1e4, 2e7, 10)
NOMINAL = [1.898, 0.02204, 6.518, 70.05, 50, 79.61]
INITIATOR_FLOW = 0.054


class Rig:
    """The two laws on the reactor, with perfect instruments and no limit on the heat."""

    def __init__(self, period_s=5.0, **faults):
        state, inputs = steady_operation(PARAMETERS)
        self.period_s = period_s
        self.inputs = inputs._replace(**faults)
        self.reactor = Reactor(PARAMETERS, state, period_s)
        self.observer = ReducedObserver(hidden_step(MODEL, period_s), Buffered, state[:3])
        self.at = Linearization(MODEL, Buffered)
        self.temperature = TemperatureLaw(self.at, TEMPERATURE, Rest(0.3, 120), period_s)
        self.conversion = ConversionLaw(self.at, CONVERSION, Rest(0.3, 900), period_s)
        self.heat, self.flow = inputs.heater, inputs.monomer_flow / LITRE_PER_HOUR
        self.conversion.output = self.flow

    @property
    def measured(self):
        state = self.reactor.state
        return state.temperature - ZERO_CELSIUS, 100 * self.reactor.conversion, state.jacket - ZERO_CELSIUS

    def run(self, seconds, temperature=70.05, conversion=50.0):
        """Returns the measurements. A conversion of None leaves the flow in manual."""
        history = []
        for _ in range(round(seconds / self.period_s)):
            measured = self.measured
            history.append(measured)
            self.at.move_to(self.observer.estimates, measured, self.flow, INITIATOR_FLOW)
            self.temperature.observe(self.heat)
            self.conversion.observe()
            if conversion is not None:
                self.flow = self.conversion.update(conversion, measured[1], 0, 3.6)
            self.heat = self.temperature.update(temperature, measured[0], -100, 100)
            self.reactor.step(self.inputs._replace(heater=self.heat, monomer_flow=self.flow * LITRE_PER_HOUR))
            self.observer.update(measured, (self.heat, self.flow), INITIATOR_FLOW)
        return np.array(history)


def requested_step(tuning, times):
    """Eq. 6, with the setpoint's own share of v on its right side."""
    reset = tuning.gain / tuning.lag_s
    response = [tuning.gain + 1, reset], [tuning.inertia_s2, tuning.lag_s, tuning.gain + 1, reset]
    return signal.step(response, T=times)[1]


def test_the_characteristic_matrix_is_singular_before_the_extension_and_regular_after_it():
    hidden, measured, inputs, _ = MODEL.sx_in()
    rates = casadi.vertcat(*MODEL(hidden, measured, inputs, INITIATOR_FLOW))
    system = AffineSystem.from_rates(casadi.vertcat(hidden, measured), inputs, rates)
    extended = system.extended(1, inputs[1])

    def orders_and_matrix(system, at):
        matrix = casadi.Function("matrix", [system.state], [system.characteristic_matrix(measured[:2])])
        return [system.relative_order(measured[row]) for row in (0, 1)], matrix(at).full()

    orders, before = orders_and_matrix(system, NOMINAL)
    assert orders == [1, 1]
    assert np.linalg.matrix_rank(before) == 1

    orders, after = orders_and_matrix(extended, [*NOMINAL, 0.506])
    assert orders == [2, 2]
    assert np.linalg.matrix_rank(after) == 2
    per_flow = LITRE_PER_HOUR / 1.2e-3
    printed = [[0.019 * 0.0664, (295.2 - 343.2) * per_flow], [0, -100 * 3.984 * 0.25 / 1.898 * per_flow]]
    assert after == pytest.approx(np.array(printed))


def test_a_model_of_another_structure_is_refused():
    hidden, measured, inputs, known = MODEL.sx_in()
    direct = casadi.Function(
        "direct", [hidden, measured, inputs, known], [-hidden, casadi.vertcat(inputs, 0)]
    )
    with pytest.raises(ValueError, match="relative orders"):
        derivative_function(direct)


@pytest.mark.parametrize("robust", [False, True])
def test_a_small_conversion_step_follows_the_requested_response_and_leaves_temperature_alone(robust):
    rig = Rig()
    rig.conversion.robust = robust
    history = rig.run(3 * 3600, conversion=50.5)
    expected = requested_step(CONVERSION, 5.0 * np.arange(len(history)))
    assert (history[:, 1] - 50) / 0.5 == pytest.approx(expected, abs=0.01)
    assert history[:, 0] == pytest.approx(70.05, abs=0.001)


def test_a_small_temperature_step_follows_the_requested_response_when_sampled_finely():
    rig = Rig(period_s=0.2)
    rig.conversion.robust = False
    history = rig.run(400, temperature=70.15)
    expected = requested_step(TEMPERATURE, 0.2 * np.arange(len(history)))
    assert (history[:, 0] - 70.05) / 0.1 == pytest.approx(expected, abs=0.01)
    assert history[:, 1] == pytest.approx(50, abs=1e-4)


def test_fouling_drags_conversion_down_under_the_published_law_only():
    published, robust = Rig(wall_transfer=0.9), Rig(wall_transfer=0.9)
    published.conversion.robust = False
    assert published.run(3 * 3600)[:, 1].min() == pytest.approx(30.5, abs=1)  # an independent prototype
    assert robust.run(3 * 3600)[:, 1] == pytest.approx(50, abs=0.1)


def test_the_integral_rests_while_the_flow_is_at_a_limit():
    rig = Rig()
    rig.run(600, conversion=95)
    channel = rig.conversion.channel
    before = channel.correction - channel.gain * channel.last_error
    rig.run(600, conversion=95)
    assert rig.flow == 0
    assert channel.correction - channel.gain * channel.last_error == pytest.approx(before)


def test_a_takeover_on_a_plant_that_differs_from_the_model_holds_it_where_it_is():
    rig = Rig(reactivity=0.8)
    held = rig.run(8 * 3600, conversion=None)[-1, 1]
    rig.conversion.align(held, held, rig.flow)
    assert rig.run(3600, conversion=held)[:, 1] == pytest.approx(held, abs=0.1)


def test_a_takeover_does_not_mistake_a_real_trend_for_a_model_error():
    rig = Rig()
    rig.flow = 0.0
    rising = rig.run(600, conversion=None)[-1, 1]
    offset_if_mistaken = CONVERSION.lag_s * (rising - 50) / 600 / (1 + CONVERSION.gain)
    rig.conversion.align(50, rising, 0.0)
    assert rig.run(2 * 3600)[-1, 1] == pytest.approx(50, abs=offset_if_mistaken / 8)


def test_the_observer_forgets_a_wrong_start_and_ignores_a_bad_reading():
    rig = Rig()
    rig.observer.estimates *= 1.3
    rig.run(12 * 3600, conversion=None)
    assert rig.observer.estimates == pytest.approx(rig.reactor.state[:3], rel=0.005)
    before = rig.observer.estimates.copy()
    rig.observer.update((np.nan, 50, 80), (0.7, 0.5), INITIATOR_FLOW)
    assert (rig.observer.estimates == before).all()
