"""Every tag of the plant at a glance: the loops, then the other readings."""

import math

from PySide6.QtWidgets import QWidget

from ui.diagram.canvas import Diagram
from ui.diagram.piping import Words
from ui.diagram.readouts import HEIGHT, Figure, Readout
from ui.diagram.symbol import Symbol
from ui.link import Link
from ui.theme import MARGIN
from ui.widgets.basics import column

TILE_WIDTH = 226
GAP = 12
HEADING = 30
LEAST_HEIGHT = 560  # so that a small plant's tiles are not blown up


class _Tile(Readout):
    shows_age = False


class OverviewPage(QWidget):
    def __init__(self, link: Link) -> None:
        super().__init__()
        tags = sorted(link.description.tags)
        loops = [tag for tag in tags if link.sees(f"{tag}.MODE")]
        across = max(4, math.ceil(math.sqrt(len(tags) * 0.7)))
        symbols: list[Symbol] = []
        top = 0.0
        for title, names, extra in (
            ("Control loops", loops, 20),
            ("Readings", [tag for tag in tags if tag not in loops], 0),
        ):
            symbols.append(Words((0, top + 12), title, bold=True))
            top += HEADING
            pitch = HEIGHT + GAP + extra
            for index, name in enumerate(names):
                x, y = index % across * (TILE_WIDTH + GAP), top + index // across * pitch
                symbols.append(_Tile((x, y), name, link.description.tags[name].description, TILE_WIDTH))
                if extra:
                    symbols.append(Figure((x + 8, y + HEIGHT + 12), f"{name}.SP", "SP"))
                    symbols.append(Figure((x + TILE_WIDTH / 2 + 8, y + HEIGHT + 12), f"{name}.OP", "OP"))
            top += math.ceil(len(names) / across) * pitch
        self.diagram = Diagram(link, (across * (TILE_WIDTH + GAP), max(top, LEAST_HEIGHT)), symbols)
        self.setLayout(column(self.diagram, margin=MARGIN))
