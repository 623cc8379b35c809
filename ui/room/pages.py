"""The control room's tabs. A page is built when first shown, and can move to a window of its own."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from ui import preferences
from ui.widgets.basics import STRETCH, allow, button, column, label, panel, plain_tip, row

DETACHED_SIZE = (1000, 640)


class _Window(QWidget):
    def __init__(self, slot: "_Slot", banner: QWidget) -> None:
        super().__init__(slot, Qt.WindowType.Window)
        self._slot = slot
        self.setWindowTitle(f"{slot.title} – PlantDrill")
        layout = column(banner, spacing=0)
        layout.addWidget(slot.page(), 1)
        self.setLayout(layout)
        if not self.restoreGeometry(preferences.layout(f"page {slot.title}")):
            self.resize(*DETACHED_SIZE)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._slot.take_back()


class _Slot(QWidget):
    def __init__(self, title: str, build: Callable[[], QWidget], changed: Callable[[], None]) -> None:
        super().__init__()
        self.title = title
        self.detached: _Window | None = None
        self._build = build
        self._changed = changed
        self._page: QWidget | None = None
        back = button("Bring it back", "Close that window, and show the page here", self.take_back)
        words = label(f"{title} is in a window of its own.", "muted")
        self._away = panel(column(STRETCH, row(STRETCH, words, back, STRETCH), STRETCH))
        self._column = column(self._away)
        self.setLayout(self._column)
        self._away.hide()

    def page(self) -> QWidget:
        if self._page is None:
            self._page = self._build()
            self._column.addWidget(self._page)
            self._page.show()
        return self._page

    def showEvent(self, event: QShowEvent) -> None:
        self.page()

    def detach(self, banner: QWidget) -> None:
        self.detached = _Window(self, banner)
        self._away.show()
        self.detached.show()
        self._changed()

    def remember_place(self) -> None:
        if self.detached:
            preferences.remember_layout(f"page {self.title}", self.detached.saveGeometry())

    def take_back(self) -> None:
        if self.detached:
            self.remember_place()
            window, self.detached = self.detached, None
            self._away.hide()
            self._column.addWidget(self.page())
            window.hide()
            window.deleteLater()
            self._changed()


class Pages(QTabWidget):
    def __init__(self, make_banner: Callable[[], QWidget]) -> None:
        super().__init__()
        self._make_banner = make_banner
        self._slots: dict[str, _Slot] = {}
        self.tabBar().setDrawBase(False)
        self.pop_out = button("Pop out", "", lambda: self.detach(self.tabText(self.currentIndex())))
        self.pop_out.setStyleSheet("padding: 2px 8px; margin: 0 8px 3px 0;")
        self.setCornerWidget(self.pop_out)
        self.currentChanged.connect(self._update_pop_out)

    def add(self, title: str, tip: str, build: Callable[[], QWidget]) -> None:
        self._slots[title] = _Slot(title, build, self._update_pop_out)
        self.setTabToolTip(self.addTab(self._slots[title], title), plain_tip(tip))

    @property
    def titles(self) -> list[str]:
        return list(self._slots)

    def page(self, title: str) -> QWidget:
        return self._slots[title].page()

    def show_page(self, title: str) -> QWidget:
        slot = self._slots[title]
        if slot.detached:
            slot.detached.raise_()
            slot.detached.activateWindow()
        else:
            self.setCurrentWidget(slot)
        return slot.page()

    def detach(self, title: str) -> None:
        slot = self._slots[title]
        if not slot.detached:
            slot.detach(self._make_banner())
            if slot is self.currentWidget():
                here = [each for each in self._slots.values() if not each.detached]
                self.setCurrentWidget(
                    next((each for each in here if each.title == "Process"), here[0] if here else slot)
                )

    def restore_layout(self) -> None:
        for title in preferences.text("detached").split("|"):
            if title in self._slots:
                self.detach(title)

    def put_away(self) -> None:
        """Remember which pages are in windows of their own, and hide those."""
        away = [slot for slot in self._slots.values() if slot.detached]
        preferences.remember("detached", "|".join(slot.title for slot in away))
        for slot in away:
            slot.take_back()

    def _update_pop_out(self) -> None:
        slot = self.currentWidget()
        already = "It is already out" if isinstance(slot, _Slot) and slot.detached else None
        allow(self.pop_out, "Move this page to a window of its own, for a second monitor", already)
