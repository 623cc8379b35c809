import math

import pytest

from controllers.laboratory_bias import LaboratoryBias


def test_a_constant_error_is_removed_geometrically_while_the_product_moves():
    correction = LaboratoryBias(gain=0.3)
    for sample in range(6):
        correction.draw(sample, estimate=10.0 * sample)
    for sample in range(5):
        correction.report(sample, result=10.0 * sample + 2)
    assert correction.bias == pytest.approx(2 * (1 - 0.7**5))


def test_a_spoilt_or_unknown_sample_is_ignored():
    correction = LaboratoryBias(gain=0.3)
    correction.draw(0, 1.0)
    correction.report(0, math.nan)
    correction.report(7, 5.0)
    assert (correction.bias, correction.drawn) == (0, [])
