"""Finds a point by its name or description."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from app.points import Point
from ui.theme import MARGIN
from ui.widgets.basics import STRETCH, allow, button, column, row
from ui.widgets.table import Column, Table


def _described(point: Point) -> str:
    return f"{point.description} (true value)" if point.name.startswith("model.") else point.description


class PointPicker(QDialog):
    def __init__(self, parent: QWidget, points: Iterable[Point], picked: Callable[[Point], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Choose a point")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(720, 480)
        # What moves comes before settings and alarm states.
        self._points = sorted(points, key=lambda point: not point.live)
        self._picked = picked
        self.search = QLineEdit(placeholderText="Type part of a tag or description", clearButtonEnabled=True)
        self.search.setToolTip("Every word must occur in the point's name or description")
        self.table: Table[Point] = Table(
            [
                Column("Point", lambda point: point.name, 190),
                Column("Description", _described),
                Column("Unit", lambda point: point.unit, 100),
            ],
            "No point matches.",
        )
        self._choose = button("Choose", "", self._pick, "primary")
        cancel = button("Cancel", "Close without choosing", self.reject)
        self.setLayout(column(self.search, self.table, row(STRETCH, cancel, self._choose), margin=MARGIN))
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._pick)
        self.table.activated.connect(self._pick)
        self._filter("")

    def _filter(self, text: str) -> None:
        words = text.casefold().split()
        matches = [
            point
            for point in self._points
            if all(word in f"{point.name} {point.description}".casefold() for word in words)
        ]
        self.table.show_rows(matches)
        self.table.selectRow(0)
        allow(self._choose, "Use the selected point", None if matches else "No point matches")

    def _pick(self) -> None:
        point = self.table.chosen()
        if point is not None and self.isVisible():
            self.accept()
            self._picked(point)
