import math

import pytest

from controllers.inferential import InferentialFeedforward


@pytest.fixture
def law():
    law = InferentialFeedforward(outputs=2)
    law.engage([0, 2], [[1, 2], [3, 4]], [80.0, 75.0, 70.0])
    return law


def test_moves_are_the_matrix_times_the_drift_since_engaging(law):
    assert law.update([80.0, 75.0, 70.0]) == [0, 0]
    law.update([85.0, 75.0, 60.0])
    assert law.update([81.0, math.nan, 69.0]) == pytest.approx([1 - 2, 3 - 4])


def test_a_bad_reading_holds_the_moves_and_its_return_does_not_bump_them(law):
    law.update([81.0, 75.0, 70.0])
    assert law.update([math.nan, 75.0, 90.0]) == [1, 3]
    assert law.holding
    assert law.update([85.0, 75.0, 72.0]) == [1, 3]
    assert law.update([86.0, 75.0, 72.0]) == [2, 6]


def test_with_no_sensors_it_is_off(law):
    law.update([81.0, 75.0, 70.0])
    law.engage([], [[], []], [81.0, 75.0, 70.0])
    assert law.update([90.0, 90.0, 90.0]) == [0, 0]


def test_a_matrix_of_the_wrong_shape_is_refused(law):
    with pytest.raises(ValueError, match="2 rows and 1 columns"):
        law.engage([0], [[1, 2], [3, 4]], [80.0])
