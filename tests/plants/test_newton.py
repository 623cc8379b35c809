import casadi
import pytest

from plants.newton import find_root


def test_it_finds_where_a_line_meets_a_circle():
    point = casadi.SX.sym("point", 2)
    residual = casadi.vertcat(casadi.sumsqr(point) - 25, 3 * point[1] - 4 * point[0])
    assert find_root(residual, point, [1, 2]) == pytest.approx([3, 4], rel=1e-12)


@pytest.mark.parametrize("guess", [0.0, 0.3])
def test_an_equation_without_a_root_gives_none(guess):
    unknown = casadi.SX.sym("unknown")
    assert find_root(unknown**2 + 1, unknown, [guess]) is None
