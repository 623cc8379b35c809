import numpy as np
import pytest

from app.units.column.design import DesignError, Source, design, feedback_tunings, ranked_pairs
from app.units.column.paper import PRINTED


@pytest.mark.parametrize("source", Source)
def test_the_papers_choice_is_the_best_of_28_pairs_and_its_warning_among_the_worst(source):
    pairs = [pair for pair, _ in ranked_pairs(source)]
    assert len(set(pairs)) == 28
    assert pairs[0] == (1, 4)
    assert (5, 6) in pairs[-4:]


def test_the_papers_gains_give_the_printed_f1():
    found = design((1, 4), Source.PAPER, 1.0)
    assert np.array(found.scheme.matrix) == pytest.approx(np.array(PRINTED["F1"].matrix), rel=0.07)
    assert found.tuned and found.stable_with_feedback


def test_this_models_gains_give_the_design_of_an_independent_prototype():
    scheme = design((1, 4), Source.MODEL, 0.8).scheme
    assert np.array(scheme.matrix) == pytest.approx(np.array([[-0.706, 1.021], [-0.718, 0.652]]), abs=0.001)
    assert (scheme.top.gain, scheme.bottom.gain) == pytest.approx((0.729, -0.449), rel=0.03)
    top, bottom = feedback_tunings()
    settings = (top.gain, top.integral_s / 60, bottom.gain, bottom.integral_s / 60)
    assert settings == pytest.approx((0.643, 25.8, -0.230, 29.2), rel=0.005)


def test_a_hopeless_design_is_returned_with_its_faults_named():
    found = design((1, 4), Source.MODEL, 1.0)
    assert not (found.tuned or found.stable_alone or found.stable_with_feedback)
    assert (found.scheme.top, found.scheme.bottom) == feedback_tunings()


@pytest.mark.parametrize(
    ("trays", "compensation", "words"),
    [
        ((), 1, "at least one"),
        ((1, 1), 1, "different"),
        ((0, 4), 1, "1 to 8"),
        ((1, 4), 1.5, "between 0 and 1"),
    ],
)
def test_nonsense_is_refused(trays, compensation, words):
    with pytest.raises(DesignError, match=words):
        design(trays, Source.PAPER, compensation)
