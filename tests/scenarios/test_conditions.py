import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios.conditions import Signal, Sort, compile_condition, compile_quantity
from scenarios.expressions import parse_expression

SIGNALS = {
    "a.pv": Signal("A.PV", lambda: 4.0),
    "b.pv": Signal("B.PV", lambda: -3.0),
    "bad.pv": Signal("BAD.PV", lambda: math.nan),
    "a.mode": Signal("A.MODE", lambda: "AUTO", Sort.TEXT, ("MAN", "AUTO")),
    "x.tripped": Signal("X.TRIPPED", lambda: False, Sort.FLAG),
}


def lookup(name):
    if name.lower() not in SIGNALS:
        raise ValueError(f"no point {name}")
    return SIGNALS[name.lower()]


def holds(text):
    return compile_condition(parse_expression(text), lookup)()


@pytest.mark.parametrize(
    "text",
    [
        "A.PV < 5 and A.MODE == 'auto'",
        "a.pv > 3,5 AND NOT x.tripped",
        "3 < A.PV ≤ 4",
        "abs(B.PV − A.PV) = 7",
        "A.MODE != MAN",
        "“AUTO” == A.MODE",
        "X.TRIPPED == false",
        "A.PV > 9 and B.PV > 9 or true",
        "+".join(["1"] * 490) + " == 490",
    ],
)
def test_true_conditions(text):
    assert holds(text)


@pytest.mark.parametrize("text", ["BAD.PV < 1", "BAD.PV >= 1", "BAD.PV != 1", "A.PV / 0 > 1", "5 < A.PV < 9"])
def test_a_bad_value_satisfies_no_comparison(text):
    assert not holds(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9**9**9 > 1", "powers"),
        ("A.PV < nan", "finite"),
        ("A.PV < inf", "finite"),
        ("A.PV < 1e999", "too large"),
        ("__import__('os').system('true')", "cannot be called"),
        ("A.PV.__class__ == 1", "no point"),
        ("[1][0] > 0", "not expected"),
        ("'a' * 9 == 'b'", "a word"),
        ("A.MODE == 'AUTOMATIC'", '"MAN" or "AUTO"'),
        ("A.MODE > 1", "== or !="),
        ("A.PV", "compare it"),
        ("A.PV == 'x'", "never equals"),
        ("(A.PV > 1", "not closed"),
        ("(" * 33 + "true" + ")" * 33, "32 levels"),
        ("not " * 33 + "true", "32 levels"),
        ("A.PV > 1" + " " * 1000, "limit is 1,000"),
        ("0 < (" * 30 + "1" + ") < 2" * 30, "join"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        holds(text)


def test_the_deepest_allowed_condition_works():
    assert holds("(" * 32 + "A.PV > 1" + ")" * 32)


arithmetic = st.recursive(
    st.sampled_from(["1.0", "2.5", "7.0", "A.PV", "B.PV"]),
    lambda inner: (
        st.tuples(inner, st.sampled_from([" + ", " - ", " * "]), inner).map("".join)
        | st.tuples(st.sampled_from(["({})", "abs({})", "-{}", "{} / 4.0"]), inner).map(
            lambda p: p[0].format(p[1])
        )
    ),
    max_leaves=8,
)


@given(arithmetic)
def test_arithmetic_agrees_with_python(text):
    expected = eval(text.replace("A.PV", "4.0").replace("B.PV", "(-3.0)"))
    assert compile_quantity(parse_expression(text), lookup)() == expected


PIECES = [*SIGNALS, *"()<>=+-*/'\",.", "and", "or", "not", "abs", "true", "1", "'MAN'", "==", "é"]


@given(st.lists(st.sampled_from(PIECES), max_size=9).map(" ".join) | st.text(max_size=20))
def test_any_text_gives_a_truth_or_a_value_error(text):
    try:
        test = compile_condition(parse_expression(text), lookup)
    except ValueError as error:
        assert str(error)
    else:
        assert test() in (True, False)
