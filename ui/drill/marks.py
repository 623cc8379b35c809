"""A score, objective by objective, with the reason for each."""

from collections.abc import Sequence

from PySide6.QtWidgets import QLabel, QWidget

from scenarios.score import Mark, Score, Standing
from ui.widgets.basics import STRETCH, column, empty, label, row

# Shapes, since colour is kept for alarms.
SIGNS = {
    Standing.WAITING: "·",
    Standing.OPEN: "○",
    Standing.SLIPPING: "▼",
    Standing.MET: "✓",
    Standing.PARTLY: "△",
    Standing.MISSED: "✗",
    Standing.UNCALLED: "–",
}
SIGN_WIDTH = 16


def sign_label() -> QLabel:
    sign = label(role="strong")
    sign.setFixedWidth(SIGN_WIDTH)
    return sign


def points_text(mark: Mark) -> str:
    return f"{round(mark.earned, 1):g} of {round(mark.possible, 1):g}"


def paragraphs(text: str) -> str:
    """Lets a text that was wrapped in its file wrap to the window instead. List items keep their lines."""
    blocks = []
    for block in text.split("\n\n"):
        lines = [line.strip() for line in block.strip().split("\n")]
        blocks.append("".join(("\n" if _is_item(line) else " ") + line for line in lines).strip())
    return "\n\n".join(block for block in blocks if block)


def _is_item(line: str) -> bool:
    bullet = line.partition(" ")[0]
    return bullet in ("-", "*", "•") or (len(bullet) <= 3 and bullet[:-1].isdigit() and bullet[-1] in ".)")


class MarkList(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._marks: Sequence[Mark] = ()
        self._rows: list[tuple[QLabel, QLabel, QLabel, QLabel]] = []
        self._column = column(spacing=8)
        self.setLayout(column(self._column, STRETCH))

    def show_score(self, score: Score | None) -> None:
        marks = score.marks if score else ()
        if len(marks) != len(self._marks):
            self._make_rows(len(marks))
        self._marks = marks
        for mark, (sign, title, points, why) in zip(marks, self._rows, strict=True):
            sign.setText(SIGNS[mark.standing])
            title.setText(f"{mark.title} (critical)" if mark.critical else mark.title)
            points.setText(points_text(mark))
            why.setText(mark.explanation)

    def _make_rows(self, count: int) -> None:
        empty(self._column)
        self._rows = []
        for _ in range(count):
            sign, title, points = sign_label(), label(role="strong", wrap=True), label(role="figure")
            why = label(role="muted", wrap=True)
            why.setIndent(SIGN_WIDTH + 6)
            heading = row(sign, title, points)
            heading.setStretchFactor(title, 1)
            self._column.addLayout(column(heading, why, spacing=1))
            self._rows.append((sign, title, points, why))
