"""A form over one table of the scenario, which shows a fault beside the field that has it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from scenarios.draft import Table
from ui.editor.document import Document
from ui.editor.fields import Field, NameField
from ui.editor.plant_fields import change_for
from ui.widgets.basics import STRETCH, column, label, plain_tip

CAPTION_WIDTH = 104
SHORT_CAPTION_WIDTH = 78
WIDEST = 860


@dataclass(frozen=True)
class Row:
    caption: str
    field: Field
    tip: str
    applies: Callable[[Table], object] = lambda table: True
    beside: bool = False  # shares a line with the row before it


class Form(QWidget):
    def __init__(self, document: Document, heading: str, purpose: str, rows: Sequence[Row]) -> None:
        super().__init__()
        self.setMaximumWidth(WIDEST)
        self._document = document
        self._place = document.place
        self._rows = rows
        self._captions: list[QLabel] = []
        self.complaint = label(role="notice", wrap=True)
        self._grid = QGridLayout()
        self._grid.setColumnStretch(1, 1)
        self._grid.setColumnStretch(3, any(each.beside for each in rows))
        self._grid.setVerticalSpacing(5)
        self._lines = [2 * (count - 1) for count in accumulate(int(not each.beside) for each in rows)]
        for each, line in zip(rows, self._lines, strict=True):
            caption = label(each.caption, "muted")
            caption.setFixedWidth(SHORT_CAPTION_WIDTH if each.beside else CAPTION_WIDTH)
            caption.setContentsMargins(8 * each.beside, 4, 0, 0)
            for widget in (caption, each.field, *each.field.findChildren(QWidget)):
                widget.setToolTip(widget.toolTip() or plain_tip(each.tip))
            # The odd lines stay free for the complaint.
            place = 2 * each.beside
            self._grid.addWidget(caption, line, place, Qt.AlignmentFlag.AlignTop)
            self._grid.addWidget(each.field, line, place + 1, 1, 1 if self._lines.count(line) > 1 else 3)
            self._captions.append(caption)
            each.field.edited.connect(partial(self._edit, each.field))
        title = column(label(heading, "heading"), label(purpose, "muted", wrap=True), spacing=1)
        self.setLayout(column(title, self._grid, STRETCH, margin=4, spacing=10))
        self._grid.addWidget(self.complaint, 1, 1)
        self.complaint.hide()
        self._load()

    def field(self, key: str) -> Field:
        return next(each.field for each in self._rows if key in each.field.keys)

    def commit(self) -> None:
        """Takes a name that is still being typed."""
        for each in self._rows:
            if isinstance(each.field, NameField):
                each.field.commit()

    def _edit(self, field: Field, values: Table) -> None:
        draft = self._document.draft
        if draft and draft.has(self._place):
            taken = self._document.edit(change_for(self._place, values), burst=(self._place, field.keys))
            self._load(but=field if taken else None)

    def _load(self, but: Field | None = None) -> None:
        """The field being typed in is left as it is, so that "1," is not tidied into "1" under the cursor."""
        assert self._document.draft is not None
        table = self._document.draft.table(self._place)
        for each, caption in zip(self._rows, self._captions, strict=True):
            applies = bool(each.applies(table))
            caption.setVisible(applies)
            each.field.setVisible(applies)
            if each.field is not but:
                each.field.load(table)

    def complain(self, key: str, cause: str | None) -> None:
        """Under the field that has the key, or else under the last one."""
        if cause:
            showing = [index for index, each in enumerate(self._rows) if not each.field.isHidden()]
            index = next((index for index in showing if key in self._rows[index].field.keys), showing[-1])
            self._grid.addWidget(self.complaint, self._lines[index] + 1, 1, 1, 3)
            self.complaint.setText(cause)
        self.complaint.setVisible(bool(cause))
