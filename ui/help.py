"""The F1 window: the running plant and its strategies, and how to work the screens."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QTabWidget, QTextBrowser, QWidget

from ui.theme import MARGIN
from ui.widgets.basics import STRETCH, button, column, row

SCREENS = Path(__file__).with_name("help.md")


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget, topics: Mapping[str, Path]) -> None:
        super().__init__(parent)
        self.setWindowTitle("PlantDrill help")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(860, 600)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setDrawBase(False)
        for title, path in topics.items():
            page = QTextBrowser(openLinks=False)
            page.setMarkdown(path.read_text(encoding="utf-8"))
            _space_out(page.document())
            self.tabs.addTab(page, title)
        self.setLayout(
            column(self.tabs, row(STRETCH, button("Close", "Close the help", self.close)), margin=MARGIN)
        )


def _space_out(document: QTextDocument) -> None:
    document.setDocumentMargin(16)
    block = document.begin().next()
    while block.isValid():
        shape = block.blockFormat()
        if shape.headingLevel():
            shape.setTopMargin(16)
            shape.setBottomMargin(4)
            QTextCursor(block).setBlockFormat(shape)
        block = block.next()
