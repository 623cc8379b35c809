"""Finds the line on which each key of a TOML text stands, which tomllib does not report."""

import re
from collections import Counter, defaultdict

# A table's place: () for the top, ("setup",), or ("event", 3) for the fourth [[event]].
Place = tuple[str | int, ...]

DEEPEST = 16

_STRING = "|".join(
    (
        r'"""(?:[^"\\]++|\\.|"(?!""))*+(?:"{3,5})?',
        r"'''(?:[^']++|'(?!''))*+(?:'{3,5})?",
        r'"(?:[^"\\\n]++|\\.)*+"?',
        r"'[^'\n]*+'?",
    )
)
_PIECE = re.compile(rf"{_STRING}|#[^\n]*+|[\[\]{{}}\n]", re.DOTALL)
_KEY_PART = r"""[\w-]++|"[^"\n]*+"|'[^'\n]*+'"""
_KEY = rf"(?:{_KEY_PART})(?:[ \t]*+\.[ \t]*+(?:{_KEY_PART}))*+"
_STATEMENT = re.compile(rf"[ \t]*+(\[{{0,2}})[ \t]*+({_KEY})")
_LONG_INLINE_KEY = re.compile(rf"[{{,][ \t]*+(?:(?:{_KEY_PART})[ \t]*+\.[ \t]*+){{{DEEPEST}}}")


class TooDeep(ValueError):
    """Keys or brackets nest so deeply that tomllib would take minutes or overflow the stack."""

    def __init__(self, line: int) -> None:
        super().__init__(f"keys or brackets are nested more than {DEEPEST} levels deep")
        self.line = line


class Outline:
    """One pass over the text, in linear time whether or not it is valid TOML."""

    def __init__(self, text: str) -> None:
        self.keys: dict[Place, dict[str, int]] = defaultdict(dict)  # dotted keys are joined with "."
        self.headers: dict[Place, int] = {}
        self.counts: Counter[str] = Counter()  # of each [[array]]
        self._place: Place = ()
        self._prefix = ""
        if long_key := _LONG_INLINE_KEY.search(text):
            raise TooDeep(text.count("\n", 0, long_key.start()) + 1)
        line, depth = 1, 0
        self._note(text, 0, line)
        for piece in _PIECE.finditer(text):
            found = piece.group()
            if found == "\n":
                line += 1
                if depth <= 0:
                    self._note(text, piece.end(), line)
            elif found in "[{":
                depth += 1
                if depth > DEEPEST:
                    raise TooDeep(line)
            elif found in "]}":
                depth = max(depth - 1, 0)
            else:
                line += found.count("\n")

    def _note(self, text: str, position: int, line: int) -> None:
        statement = _STATEMENT.match(text, position)
        if not statement:
            return
        brackets, key = statement.groups()
        parts = [part.strip("\"'") for part in re.findall(_KEY_PART, key)]
        if len(parts) > DEEPEST:
            raise TooDeep(line)
        first = parts[0].lower()
        if brackets:
            self._place = (first, self.counts[first]) if brackets == "[[" else (first,)
            self._prefix = "".join(f"{part}." for part in parts[1:])
            self.counts[first] += brackets == "[["
            self.headers.setdefault(self._place, line)
        else:
            self.keys[self._place].setdefault((self._prefix + ".".join(parts)).lower(), line)
        if brackets or not self._place:
            self.keys[()].setdefault(first, line)
