import math

import pytest

from app.errors import InputError
from app.opcua.headless import run_paced


def test_a_paced_run_is_no_faster_than_asked_and_gives_the_same_values(simulate):
    paced, flat_out = (simulate("column", noise=True, duration="1 min") for _ in range(2))
    assert run_paced(paced, 200, None, lambda _: None) >= 60 / 200
    flat_out.advance(60)
    assert paced.frame().values == flat_out.frame().values


def test_an_observers_error_ends_the_run_and_reaches_the_caller(simulate):
    def full_disk(_):
        raise InputError("no space left")

    with pytest.raises(InputError, match="no space"):
        run_paced(simulate("column"), math.inf, None, full_disk)
