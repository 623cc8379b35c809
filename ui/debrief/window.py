"""The debrief by itself, for a recording that today's plants can no longer replay."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QWidget

from app.debrief.workers import Workers
from app.recording.recording import Recording
from ui.debrief.views import DebriefViews
from ui.widgets.basics import column, label


class DebriefWindow(QWidget):
    def __init__(self, parent: QWidget, recording: Recording, reason: str) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Debrief – PlantDrill")
        self.resize(parent.size())
        self._workers = Workers()
        self.views = DebriefViews(recording, self._workers)
        layout = column(label(reason, "notice", wrap=True), self.views, spacing=0)
        layout.setStretchFactor(self.views, 1)
        self.setLayout(layout)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.views.study.close()
        self._workers.close()
