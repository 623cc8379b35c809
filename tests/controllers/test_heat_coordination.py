import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from controllers.heat_coordination import ByHand, HeatCoordination

RULES = HeatCoordination(3.13, 2.55e-4, 4200, 279.7, jacket_limit=363.2, power_over_limit=0.6)


@given(st.floats(-200, 200), st.floats(275, 380))
def test_the_split_delivers_the_demand_as_far_as_the_limits_allow(demand, jacket):
    power, coolant = RULES.split(demand, jacket)
    low, high = RULES.limits(jacket)
    assert 0 <= power <= 3.13
    assert 0 <= coolant <= 2.55e-4
    assert power == 0 or coolant == 0
    assert RULES.net_heat(power, coolant, jacket) == pytest.approx(min(max(demand, low), high))


def test_coolant_carries_away_its_sensible_heat():
    assert RULES.split(-4.2, 329.7) == pytest.approx((0, 4.2 / (4200 * 50)))


@pytest.mark.parametrize("jacket", [363.3, math.nan])
def test_a_hot_or_unread_jacket_caps_the_heater_but_never_raises_it(jacket):
    assert RULES.split(5, jacket) == (0.6, 0)
    assert RULES.split(0.2, jacket) == (0.2, 0)


@given(st.floats(-100, 10), st.floats(285, 380), st.none() | st.floats(0, 3), st.none() | st.floats(0, 1e-4))
def test_what_is_set_by_hand_stays_and_the_other_makes_up_the_rest(demand, jacket, power, coolant):
    by_hand = ByHand(power, coolant)
    split = RULES.split(demand, jacket, by_hand)
    low, high = RULES.limits(jacket, by_hand)
    assert all(fixed in (None, given) for fixed, given in zip(by_hand, split, strict=True))
    assert RULES.net_heat(*split, jacket) == pytest.approx(min(max(demand, low), high), abs=1e-9)
