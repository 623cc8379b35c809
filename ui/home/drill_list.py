"""One plant's drills and demonstrations, the instructor's own among them."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFileDialog, QFrame, QGridLayout, QPushButton

from app.access import RunMode
from app.catalogue import Plant
from scenarios.catalogue import Entry, library
from scenarios.durations import format_duration
from ui import preferences
from ui.theme import MARGIN
from ui.widgets.basics import STRETCH, ElidedLabel, button, column, empty, label, panel, row, scrolling

WAYS = {
    RunMode.PRACTICE: ("Practise", "Run it with live objectives and hints"),
    RunMode.EXAM: ("Exam", "Run it without hints; the score comes at the end"),
    RunMode.FREE: ("Watch", "Run it, with its disturbances and true values in view"),
}


class DrillList(QFrame):
    start_requested = Signal(object, object)  # a Path, and a RunMode

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._plant: Plant | None = None
        self._entries: list[Entry] = []
        self.buttons: dict[tuple[str, RunMode], QPushButton] = {}
        self._title = ElidedLabel(role="heading")
        self._folder = button("My drills…", "", self._choose_folder)
        self.heading = row(self._title, self._folder)
        self._grid = QGridLayout()
        self._grid.setColumnStretch(1, 1)
        self._grid.setHorizontalSpacing(8)
        self._grid.setVerticalSpacing(2)
        self.setLayout(column(self.heading, scrolling(column(self._grid, STRETCH)), margin=MARGIN + 2))

    def reload(self) -> None:
        folder = preferences.drill_folder()
        self._entries = library(folder)
        self._folder.setToolTip(
            f"Choose a folder of your own drills, to list beside these. Now: {folder or 'none'}"
        )
        if self._plant:
            self.show_plant(self._plant)

    def show_plant(self, plant: Plant) -> None:
        self._plant = plant
        self._title.setText(f"Drills: {plant.title}")
        empty(self._grid)
        self.buttons = {}
        # A file that cannot be read has no plant, and is listed under each so that it is not missed.
        entries = [entry for entry in self._entries if entry.plant.lower() == plant.name or entry.problem]
        for index, entry in enumerate(entries):
            line = 2 * index
            if index:
                self._grid.addWidget(panel(row(), "faint rule"), line - 1, 0, 1, 4)
            level = (
                "Faulty"
                if entry.problem
                else (entry.level or "drill" if entry.scored else "demo").capitalize()
            )
            facts = label(
                f"{level}\n{format_duration(entry.duration_s) if entry.duration_s else ''}", "small"
            )
            title = ElidedLabel(entry.title or entry.name, "strong")
            if entry.own:
                title.setText(f"{title.text()} (my drills)")
            self._grid.addWidget(facts, line, 0)
            self._grid.addLayout(
                column(title, ElidedLabel(entry.problem or entry.summary, "small"), spacing=0), line, 1
            )
            modes = (
                () if entry.problem else (RunMode.PRACTICE, RunMode.EXAM) if entry.scored else (RunMode.FREE,)
            )
            for place, mode in enumerate(modes, start=2):
                start = button(*WAYS[mode], partial(self.start_requested.emit, entry.path, mode))
                self.buttons[entry.name, mode] = start
                self._grid.addWidget(start, line, place)

    def _choose_folder(self) -> None:
        dialog = QFileDialog(self, "The folder of your own drills", str(preferences.drill_folder() or ""))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.fileSelected.connect(self.use_folder)
        dialog.open()

    def use_folder(self, folder: str) -> None:
        preferences.remember(preferences.DRILL_FOLDER, folder)
        self.reload()
