"""Runs Python's cycle collector on the window's thread only.

Left to itself it runs on whichever thread allocates, and a Qt object destroyed on the scan thread crashes Qt.
"""

import gc

from PySide6.QtCore import QCoreApplication, QTimer

INTERVAL_MS = 1000
FULL_EVERY = 30  # collections


class _Collector(QTimer):
    def __init__(self, parent: QCoreApplication) -> None:
        super().__init__(parent, interval=INTERVAL_MS)
        self._turns = 0
        self.timeout.connect(self._collect)
        self.start()

    def _collect(self) -> None:
        self._turns += 1
        gc.collect(1 if self._turns % FULL_EVERY else 2)


def collect_on_this_thread() -> None:
    application = QCoreApplication.instance()
    if application and not application.findChild(_Collector):
        gc.disable()
        _Collector(application)
