"""Binds a parsed condition to a plant's points, as closures cheap enough to call at every scan."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from itertools import pairwise
from typing import Any

from scenarios.errors import alternatives, quoted
from scenarios.expressions import COMPARISONS, Chain, Constant, Expression, Name, Node, Unary

Getter = Callable[[], Any]


class Sort(Enum):
    NUMBER = "a number"
    FLAG = "true or false"
    TEXT = "a word"


@dataclass(frozen=True)
class Signal:
    """All that a condition knows of a point."""

    name: str
    read: Getter
    sort: Sort = Sort.NUMBER
    choices: tuple[str, ...] = ()


# Finds a point by name, or raises ValueError saying why it cannot be read.
Lookup = Callable[[str], Signal]


def _divide(top: float, bottom: float) -> float:
    return top / bottom if bottom else math.nan


def _differs(left: float, right: float) -> bool:
    """Unlike `!=`, false for a bad reading, as every other comparison is."""
    return left < right or left > right


_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": _differs,
}


def compile_condition(expression: Expression, lookup: Lookup) -> Callable[[], bool]:
    """A function that says whether the condition holds now. Raises ValueError for a wrong name or sort."""
    return _flag(expression.tree, lookup)


def compile_quantity(expression: Expression, lookup: Lookup) -> Callable[[], float]:
    """A function that gives the expression's present value; true counts as 1."""
    return _number(expression.tree, lookup)


def _flag(node: Node, lookup: Lookup) -> Getter:
    signal = _compile(node, lookup)
    if signal.sort is not Sort.FLAG:
        example = f"== '{signal.choices[0]}'" if signal.choices else "> 5"
        advice = f', as in "{signal.name} {example}"' if isinstance(node, Name) else ""
        raise ValueError(f"{signal.name} is {signal.sort.value}, not a condition; compare it{advice}")
    return signal.read


def _number(node: Node, lookup: Lookup) -> Getter:
    signal = _compile(node, lookup)
    if signal.sort is Sort.TEXT:
        raise ValueError(f"{signal.name} is a word, so it can only be compared with == or !=")
    return signal.read


def _compile(node: Node, lookup: Lookup) -> Signal:
    match node:
        case Constant(value):
            sort = (
                Sort.FLAG if isinstance(value, bool) else Sort.TEXT if isinstance(value, str) else Sort.NUMBER
            )
            return Signal(quoted(value) if sort is Sort.TEXT else f"{value:g}", lambda: value, sort)
        case Name(point):
            return lookup(point)
        case Unary("not", operand):
            holds = _flag(operand, lookup)
            return Signal("the condition", lambda: not holds(), Sort.FLAG)
        case Unary(sign, operand):
            number = _number(operand, lookup)
            return Signal("the result", (lambda: abs(number())) if sign == "abs" else (lambda: -number()))
    assert isinstance(node, Chain)
    if node.operators[0] in ("and", "or"):
        tests = [_flag(operand, lookup) for operand in node.operands]
        return Signal("the condition", _joined(node.operators[0], tests), Sort.FLAG)
    if node.operators[0] in COMPARISONS:
        pairs = zip(node.operators, pairwise(node.operands), strict=True)
        if len(node.operands) > 2 and any(_is_condition(operand) for operand in node.operands):
            raise ValueError("join the comparisons with and / or")
        tests = [_comparison(sign, left, right, lookup) for sign, (left, right) in pairs]
        return Signal("the condition", _joined("and", tests), Sort.FLAG)
    return Signal("the result", _arithmetic(node, lookup))


def _is_condition(node: Node) -> bool:
    """A chain's middle operands are compiled twice, so chains inside chains would double at each level."""
    if isinstance(node, Unary):
        return _is_condition(node.operand)
    return isinstance(node, Chain) and (
        node.operators[0] in COMPARISONS or any(map(_is_condition, node.operands))
    )


def _joined(word: str, tests: list[Getter]) -> Getter:
    if len(tests) == 1:
        return tests[0]
    middle = len(tests) // 2
    first, second = _joined(word, tests[:middle]), _joined(word, tests[middle:])
    return (lambda: first() and second()) if word == "and" else (lambda: first() or second())


def _arithmetic(chain: Chain, lookup: Lookup) -> Getter:
    first, *others = (_number(operand, lookup) for operand in chain.operands)
    steps = [(_OPERATIONS[sign], other) for sign, other in zip(chain.operators, others, strict=True)]

    def evaluate() -> float:
        total = first()
        for operation, other in steps:
            total = operation(total, other())
        return total

    return evaluate


def _comparison(sign: str, left: Node, right: Node, lookup: Lookup) -> Getter:
    if isinstance(left, Constant) and isinstance(left.value, str):
        left, right = right, left
    subject = _compile(left, lookup)
    if subject.sort is Sort.TEXT:
        return _word_comparison(sign, subject, right, lookup)
    read, compare = subject.read, _OPERATIONS[sign]
    if isinstance(right, Constant):
        limit = right.value
        if isinstance(limit, str):
            raise ValueError(f"{subject.name} is {subject.sort.value}, and never equals {quoted(limit)}")
        return lambda: compare(read(), limit)
    other = _number(right, lookup)
    return lambda: compare(read(), other())


def _word_comparison(sign: str, subject: Signal, right: Node, lookup: Lookup) -> Getter:
    if sign not in ("==", "!="):
        raise ValueError(f"{subject.name} is a word, so it can only be compared with == or !=")
    read, equal = subject.read, sign == "=="
    word = None
    if isinstance(right, Constant):
        word = right.value if isinstance(right.value, str) else f"{right.value:g}"
    elif isinstance(right, Name) and "." not in right.point:
        word = right.point  # AUTO for 'AUTO': every point's name has a dot
    if word is None:
        other = _compile(right, lookup)
        if other.sort is not Sort.TEXT:
            raise ValueError(f"{subject.name} is a word, and {other.name} is {other.sort.value}")
        return lambda: (read().casefold() == other.read().casefold()) == equal
    folded = word.casefold()
    if not subject.choices:
        return lambda: (read().casefold() == folded) == equal
    choice = next((choice for choice in subject.choices if choice.casefold() == folded), None)
    if choice is None:
        raise ValueError(f"{subject.name} is never {quoted(word)}; it is {alternatives(subject.choices)}")
    return lambda: (read() == choice) == equal
