"""Parses a condition into a tree. The grammar is the whitelist: nothing here can name code or a file."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from scenarios.errors import quoted
from scenarios.numbers import parse_number

LONGEST = 1000
DEEPEST = 32

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_TYPOGRAPHY = str.maketrans(
    {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "–": "-", "×": "*", "‘": "'", "’": "'", "“": '"', "”": '"'}
)
_SPELLINGS = {"=": "==", "<>": "!=", "&&": "and", "||": "or"}
_TOKEN = re.compile(
    r"""[0-9]+(?:[.,][0-9]+|\.)?(?:[eE][+-]?[0-9]+)?|\.[0-9]+|[A-Za-z_][\w.]*|'[^']*'|"[^"]*"|"""
    r"""\*\*|<=|>=|==|!=|<>|&&|\|\||\S"""
)
_WORDS = ("and", "or", "not", "abs", "true", "false")


@dataclass(frozen=True, slots=True)
class Constant:
    value: float | str | bool


@dataclass(frozen=True, slots=True)
class Name:
    point: str


@dataclass(frozen=True, slots=True)
class Unary:
    operator: str  # "-", "not" or "abs"
    operand: "Node"


@dataclass(frozen=True, slots=True)
class Chain:
    """Operands joined by operators of one rank, such as `a + b - c` or `a < b <= c`."""

    operators: tuple[str, ...]
    operands: tuple["Node", ...]


Node = Constant | Name | Unary | Chain


@dataclass(frozen=True)
class Expression:
    text: str
    tree: Node
    points: tuple[str, ...]  # as written, in order of first use
    line: int | None = None


def parse_expression(text: str, line: int | None = None) -> Expression:
    """Raises ValueError, with the cause in words, unless `text` is a well-formed expression."""
    if len(text) > LONGEST:
        raise ValueError(f"the condition has {len(text):,} characters; the limit is {LONGEST:,}")
    parser = _Parser(text)
    return Expression(text.strip(), parser.whole(), tuple(dict.fromkeys(parser.points)), line)


class _Parser:
    def __init__(self, text: str) -> None:
        tokens = _TOKEN.findall(text.translate(_TYPOGRAPHY))
        folded = (token.lower() if token.lower() in _WORDS else token for token in tokens)
        self._ahead = [_SPELLINGS.get(token, token) for token in folded][::-1]
        self._depth = 0
        self.points: list[str] = []

    def whole(self) -> Node:
        if not self._ahead:
            raise ValueError('the condition is empty; write one like "TI101.PV < 84"')
        tree = self._either()
        if self._ahead:
            raise self._unexpected(self._ahead[-1])
        return tree

    def _take(self, *wanted: str) -> str | None:
        return self._ahead.pop() if self._ahead and self._ahead[-1] in wanted else None

    def _chain(self, operators: tuple[str, ...], operand: Callable[[], Node]) -> Node:
        operands, found = [operand()], []
        while operator := self._take(*operators):
            found.append(operator)
            operands.append(operand())
        return Chain(tuple(found), tuple(operands)) if found else operands[0]

    def _nested(self, rule: Callable[[], Node]) -> Node:
        self._depth += 1
        if self._depth > DEEPEST:
            raise ValueError(f"the condition is nested more than {DEEPEST} levels deep")
        tree = rule()
        self._depth -= 1
        return tree

    def _either(self) -> Node:
        return self._chain(("or",), self._both)

    def _both(self) -> Node:
        return self._chain(("and",), self._negation)

    def _negation(self) -> Node:
        if self._take("not"):
            return Unary("not", self._nested(self._negation))
        return self._chain(COMPARISONS, self._sum)

    def _sum(self) -> Node:
        return self._chain(("+", "-"), self._product)

    def _product(self) -> Node:
        return self._chain(("*", "/"), self._signed)

    def _signed(self) -> Node:
        if sign := self._take("-", "+"):
            operand = self._nested(self._signed)
            return Unary("-", operand) if sign == "-" else operand
        return self._atom()

    def _atom(self) -> Node:
        if not self._ahead:
            raise ValueError("the condition ends too soon: a point or a number is missing")
        token = self._ahead.pop()
        if token == "(":
            return self._bracketed()
        if token == "abs":
            if not self._take("("):
                raise ValueError("abs needs brackets, as in abs(TIC301.PV - 50)")
            return Unary("abs", self._bracketed())
        if token in ("true", "false"):
            return Constant(token == "true")
        if token[0] in "'\"" and len(token) > 1:
            return Constant(token[1:-1])
        if token[0] in "0123456789" or (token[0] == "." and len(token) > 1):
            return Constant(parse_number(token))
        if token in _WORDS or not re.match(r"[A-Za-z_]", token):
            raise self._unexpected(token)
        if token.lower() in ("nan", "inf", "infinity"):
            raise ValueError(f"{quoted(token)} is not a finite number")
        if self._take("("):
            raise ValueError(f"{quoted(token)} cannot be called; the only function is abs")
        self.points.append(token)
        return Name(token)

    def _bracketed(self) -> Node:
        tree = self._nested(self._either)
        if not self._take(")"):
            raise self._unexpected(self._ahead[-1]) if self._ahead else ValueError("a bracket is not closed")
        return tree

    @staticmethod
    def _unexpected(token: str) -> ValueError:
        if token in ("**", "^"):
            return ValueError("powers are not allowed in a condition; use + - * / and abs")
        if token in ("'", '"'):
            return ValueError("a quotation mark in the condition is not closed")
        return ValueError(f"{quoted(token)} is not expected here in the condition")
