"""The table that ranks every pair of trays."""

import math

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QHelpEvent, QResizeEvent
from PySide6.QtWidgets import QToolTip

from app.units.column.design import Source, ranked_pairs
from app.units.column.paper import PRINTED
from ui.widgets.basics import plain_tip
from ui.widgets.table import ROW_HEIGHT, Column, Table

# The trays, then the text of each cell.
Ranked = tuple[tuple[int, ...], tuple[str, ...]]

PAIRS = 28
LEAST_ROW = 15  # pixels
COLUMNS = (
    ("#", 28, "The rank by effort, the smallest first."),
    ("Trays", 70, "Counted from the bottom. The feed enters on tray 4."),
    (
        "Effort",
        54,
        "The most reflux and steam, in g/s, that 1 K of drift on these trays calls for. Small is robust.\n"
        "The largest singular value of G⁻¹ Gd1 Gd2⁺.",
    ),
    (
        "Leverage",
        72,
        "The most product error, in wt%, that 1 K of drift on these trays is taken to mean. "
        "Small is robust.\nThe largest singular value of Gd1 Gd2⁺.",
    ),
    (
        "Rel. gain",
        None,
        "The relative gain of the two composition loops with this feedforward in place, at the chosen "
        "compensation. At 1 they leave each other alone; below 0 they fight.",
    ),
)
_NAMES = {scheme.trays: name for name, scheme in PRINTED.items()}


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    if math.isnan(value):
        return "none"
    return f"{value:.{0 if abs(value) >= 100 else 1 if abs(value) >= 10 else 2 if abs(value) >= 1 else 3}f}"


def tray_list(trays: tuple[int, ...]) -> str:
    return ", ".join(map(str, trays))


def _column(index: int) -> Column[Ranked]:
    heading, width, _ = COLUMNS[index]
    return Column(heading, lambda ranked: ranked[1][index], width)


class Ranking(Table[Ranked]):
    def __init__(self) -> None:
        super().__init__([_column(index) for index in range(len(COLUMNS))], "", key=lambda ranked: ranked[0])
        self.verticalHeader().setMinimumSectionSize(LEAST_ROW)
        self.setToolTip(plain_tip("Click a pair to design for it. Point at a heading for its meaning."))
        self._headings = self.horizontalHeader().viewport()
        self._headings.installEventFilter(self)

    def rank(self, source: Source, compensation: float) -> None:
        rows = []
        for place, (pair, measures) in enumerate(ranked_pairs(source, compensation), start=1):
            trays = f"{tray_list(pair)} ({_NAMES[pair]})" if pair in _NAMES else tray_list(pair)
            figures = (measures.correction_norm, measures.inference_norm, measures.relative_gain)
            rows.append((pair, (str(place), trays, *map(figure, figures))))
        self.show_rows(rows)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The rows shrink until all the pairs are in view."""
        height = min(ROW_HEIGHT, max(LEAST_ROW, self.viewport().height() // PAIRS))
        self.verticalHeader().setDefaultSectionSize(height)
        super().resizeEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.ToolTip
            and isinstance(event, QHelpEvent)
            and watched is self._headings
        ):
            index = self.horizontalHeader().logicalIndexAt(event.pos())
            QToolTip.showText(event.globalPos(), plain_tip(COLUMNS[index][2]), self)
            return True
        return super().eventFilter(watched, event)
