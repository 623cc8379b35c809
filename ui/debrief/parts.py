"""Small pieces that several of the debrief's views use."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QSizePolicy, QWidget

from app.debrief.comparison import measures
from scenarios.durations import format_clock, parse_duration
from ui import drawing, theme
from ui.debrief.study import Study, Trace, cancel, outcomes
from ui.theme import MARGIN
from ui.widgets.basics import Item, ShortEntry, button, column, label, panel, plain_tip, row, scrolling

BAR_HEIGHT = 8
WIDEST = 1.35  # of a side panel's least width, on a large screen


class Bar(QWidget):
    """A share, in a run's colour. It may have a tick, for the pass mark."""

    def __init__(self, trace: Trace | None, share: float = 0.0, tick: float | None = None) -> None:
        super().__init__()
        self._trace, self._share, self._tick = trace, share, tick
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(60, BAR_HEIGHT + 6)

    def set_share(self, share: float) -> None:
        self._share = share
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, width = theme.colours(), self.width() - 1
        with QPainter(self) as painter:
            drawing.use(painter, colours.border, colours.field)
            painter.drawRect(QRectF(0, 3, width, BAR_HEIGHT))
            filled = QRectF(0, 3, (width + 1) * drawing.share(self._share, (0, 1)), BAR_HEIGHT + 1)
            painter.fillRect(filled, drawing.brush(self._trace.colour if self._trace else colours.output))
            if self._tick is not None:
                painter.fillRect(
                    QRectF(round(width * self._tick) - 1, 0, 2, self.height()), drawing.brush(colours.text)
                )


class Progress(QWidget):
    """Shows while any of some runs is being played, and can cancel them."""

    def __init__(self, study: Study, traces: Sequence[Trace] = ()) -> None:
        super().__init__()
        self._bar = Bar(None)
        self._words = label(role="muted")
        self._traces = traces
        self.stop = button("Cancel", "Stop playing these runs", lambda: cancel(self._traces))
        self.setLayout(row(self._words, self._bar, self.stop))
        study.progressed.connect(self._refresh)

    def watch(self, traces: Sequence[Trace]) -> None:
        self._traces = traces
        self._refresh()
        self.setHidden(not any(trace.job for trace in traces))

    def _refresh(self) -> None:
        share = sum(trace.job.share_done if trace.job else 1 for trace in self._traces) / max(
            1, len(self._traces)
        )
        self._bar.set_share(share)
        self._words.setText(f"Playing, {share:.0%}")


class TimeField(ShortEntry):
    def __init__(self, tip: str, seconds: int) -> None:
        super().__init__(format_clock(seconds))
        self.setToolTip(plain_tip(f'{tip}\nType it as "25 min", "1,5 h" or "01:30:00".'))
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setFixedWidth(86)

    def seconds(self, first: int, last: int) -> int:
        """Raises ValueError, with words for the user."""
        try:
            seconds = parse_duration(self.text())
        except ValueError as error:
            raise ValueError(f"{error}.") from None
        if not first <= seconds <= last:
            raise ValueError(f"Choose a time from {format_clock(first)} to {format_clock(last)}.")
        self.setText(format_clock(seconds))
        return seconds


def score_bars(traces: Sequence[Trace]) -> QGridLayout:
    """Each run's score against the pass mark."""
    grid = QGridLayout()
    grid.setVerticalSpacing(2)
    for line, trace in enumerate(traces):
        score = trace.outcome.score if trace.outcome else None
        bar = Bar(trace, score.score / 100, score.pass_mark / 100) if score else Bar(trace)
        bar.setToolTip(plain_tip(f"{score.verdict}\nThe tick is the pass mark." if score else trace.problem))
        figure = label(f"{score.score:.1f}" if score else "…" if trace.job else "–", "strong")
        grid.addWidget(label(trace.name), line, 0)
        grid.addWidget(bar, line, 1)
        grid.addWidget(figure, line, 2, Qt.AlignmentFlag.AlignRight)
    grid.setColumnStretch(1, 1)
    grid.setColumnMinimumWidth(2, 38)
    return grid


def figures_table(study: Study, traces: Sequence[Trace], with_score: bool = True) -> QGridLayout:
    """A column for each run that is ready, with the best of each row in bold."""
    grid, right = QGridLayout(), Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
    grid.setHorizontalSpacing(10)
    grid.setVerticalSpacing(3)
    ready = [trace for trace in traces if trace.outcome]
    for place, trace in enumerate(ready, 1):
        grid.addWidget(label(trace.name, "small"), 0, place, right)
    line, group = 0, None
    for measure in measures(study.recording, outcomes(ready), with_score) if ready else ():
        if measure.group != group and measure.group:
            line += 1
            grid.addWidget(label(measure.group, "small", wrap=True), line, 0, 1, len(ready) + 1)
        line, group = line + 1, measure.group
        name = label(measure.name)
        name.setIndent(10 if group else 0)
        grid.addWidget(name, line, 0)
        for index, text in enumerate(measure.texts):
            grid.addWidget(label(text, "figure" if index in measure.best else ""), line, index + 1, right)
    grid.setColumnStretch(0, 1)
    return grid


def card(title: str, *items: Item) -> QFrame:
    return panel(column(label(title, "strong"), *items, margin=MARGIN + 2, spacing=5), "card")


def beside(left: QWidget, plots: QWidget, right: QWidget | None = None) -> QHBoxLayout:
    """Spare width goes mostly to the plots."""
    layout = row(spacing=MARGIN)
    for widget, share in ((left, 2), (plots, 5), (right, 2)):
        if widget:
            layout.addWidget(widget, share)
    return layout


def side(*cards: Item, width: int) -> QWidget:
    area = scrolling(column(*cards, spacing=MARGIN))
    area.setMinimumWidth(width)
    area.setMaximumWidth(round(WIDEST * width))
    return area
