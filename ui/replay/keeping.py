"""Records a control room's run, and says in the status line whether that is working."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel

from app.recording.recorder import Recorder
from app.runner import Runner
from ui.widgets.basics import plain_tip, set_role, tell

if TYPE_CHECKING:
    from ui.room.control_room import ControlRoom

POLL_MS = 500
GOES_ON = "The run goes on. If that is put right before you leave it, nothing will be lost."


class RecordingStatus(QLabel):
    def __init__(self, room: "ControlRoom", runner: Runner, recorder: Recorder) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.recorder = recorder
        self._runner = runner
        self._warned = False
        self._timer = QTimer(self, interval=POLL_MS)
        self._timer.timeout.connect(self._refresh)
        self._timer.start()
        runner.observers.append(recorder.observe)
        room.add_status(self)
        room.stopped.connect(self._close)
        self._refresh()

    def _refresh(self) -> None:
        problem, path = self.recorder.problem, self.recorder.path
        self.setText("NOT recording" if problem else "Recording")
        self.setToolTip(
            plain_tip(problem or (f"In {path}" if path else "The file is made once the run begins"))
        )
        set_role(self, "notice" if problem else "small")
        if problem and not self._warned:
            self._warned = True
            tell(self.window(), "Not recording", f"{problem}\n\n{GOES_ON}")

    def _close(self) -> None:
        self._timer.stop()
        self.recorder.close(self._runner.simulator)
        if self.recorder.problem and not self._warned:
            tell(self.window(), "Not recorded", self.recorder.problem)
