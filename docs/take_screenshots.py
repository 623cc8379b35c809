"""Retakes the README's picture from the real window: `python3 tasks.py screenshots`."""

import os
import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent))

from PySide6.QtTest import QTest  # noqa: E402
from PySide6.QtWidgets import QApplication  # noqa: E402

from app.building import free_play  # noqa: E402
from app.commands import Command, TimedCommand  # noqa: E402
from app.simulator import Simulator  # noqa: E402
from ui.pages.process import ProcessPage  # noqa: E402
from ui.window import MainWindow  # noqa: E402

# A step in the feed under feedback alone, the step back under F1, and a feed rate that raises an alarm.
LESSON = (
    TimedCommand(600, Command("upset.feed_methanol", 57.0)),
    TimedCommand(7200, Command("select.scheme", "F1")),
    TimedCommand(7800, Command("upset.feed_methanol", 50.0)),
    TimedCommand(12600, Command("FIC101.SP", 22.5)),
    TimedCommand(13500, Command("alarms.ACK", True)),
)


def main() -> None:
    application = QApplication([])
    window = MainWindow()
    window.resize(1600, 900)
    window.show()
    simulator = Simulator(free_play("column"))
    simulator.replay(LESSON, 13560)
    room = window.run(simulator)
    room.source.set_speed(10)
    room.show_tag("AIC102")
    page = room.pages.show_page("Process")
    assert isinstance(page, ProcessPage)
    page.trends.time.set_span(4 * 3600)
    QTest.qWait(4000)
    (DOCS / "images").mkdir(exist_ok=True)
    window.grab().save(str(DOCS / "images" / "control-room.png"))
    window.close()
    application.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["PLANTDRILL_HOME"] = home
        main()
