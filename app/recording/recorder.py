"""Records a run as it goes. The scan only notes where it is, and another thread waits for the disk."""

import logging
import math
import threading
import time
from pathlib import Path

from app.recording.recording import Recording, Sitting
from app.recording.shelf import claim_new_file, recordings_folder
from app.recording.writing import FileLost, RecordingFile
from app.simulator import Simulator

log = logging.getLogger(__name__)

INTERVAL_S = 0.5  # of wall time between writes
RETRY_S = 3.0  # after a failure
CLOSING_S = 20.0  # the longest wait for the last write


class Recorder:
    """Add `observe` to a runner's observers, and call `close` once the runner has stopped.

    A failure never reaches the run. It shows in `problem`, and a later write makes up all that was missed.
    """

    def __init__(self, sitting: Sitting, file: RecordingFile | None = None) -> None:
        """Without a file, it makes one in the user's recordings folder once something has happened."""
        self.sitting = sitting
        self.problem: str | None = None
        self._file = file
        self._folder = file.path.parent if file else recordings_folder()
        self._seen: tuple[object, ...] | None = None
        self._due_at = -math.inf
        self._waiting: tuple[Recording, int] | None = None  # with the revision of its history
        self._closing = False
        self._changed = threading.Condition()
        self._thread = threading.Thread(target=self._keep_writing, name="recorder", daemon=True)
        self._thread.start()

    @property
    def path(self) -> Path | None:
        return self._file.path if self._file else None

    def observe(self, simulator: Simulator) -> None:
        position = (simulator.time, len(simulator.journal.entries), simulator.ended, self.sitting)
        if (position != self._seen or self.problem) and time.monotonic() >= self._due_at:
            self._seen = position
            self._due_at = time.monotonic() + (RETRY_S if self.problem else INTERVAL_S)
            self._hand_over(simulator, closed=False)

    def close(self, simulator: Simulator) -> None:
        if not self._closing:
            self._hand_over(simulator, closed=True)
            self._thread.join(CLOSING_S)
            if self._thread.is_alive():
                self.problem = f"The end of the run may not be recorded: {self._folder} does not answer."

    def _hand_over(self, simulator: Simulator, closed: bool) -> None:
        begun = self._file or simulator.time or simulator.journal.commands()
        run = Recording.of(simulator, self.sitting, closed) if begun else None
        with self._changed:
            self._waiting = (run, simulator.history.revision) if run else None
            self._closing = self._closing or closed
            self._changed.notify()

    def _keep_writing(self) -> None:
        closing = False
        while not closing:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting or self._closing)
                waiting, closing, self._waiting = self._waiting, self._closing, None
            if waiting:
                self._try_writing(*waiting)

    def _try_writing(self, run: Recording, revision: int) -> None:
        try:
            try:
                self._write(run, revision)
            except FileLost:
                self._file = None
                self._write(run, revision)
        except Exception as error:
            if not self.problem:
                log.info("Recording failed", exc_info=True)
            cause = getattr(error, "strerror", None) or error
            self.problem = f"Recording has stopped: cannot write {self.path or self._folder}: {cause}."
        else:
            self.problem = None

    def _write(self, run: Recording, revision: int) -> None:
        self._file = self._file or RecordingFile(claim_new_file(self._folder, run.facts))
        self._file.write(run, lambda: run.history.revision == revision)
