"""One feedforward design, in figures and in words."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from app.units.column.design import Design
from controllers.inferential_design import Robustness
from ui.displays.column.ranking import figure
from ui.widgets.basics import STRETCH, column, empty, label, plain_tip

JUMPY_NOISE_GAIN = 5.0  # (g/s)/K; chosen: half a degree of error then moves a flow by a quarter of normal


def verdict(design: Design) -> tuple[str, str]:
    """A headline and its reason."""
    if not design.stable_alone:
        reason = "Its own moves shift these trays more than the upset does. Lower the compensation."
        return "Unstable, even without feedback", reason
    if not design.stable_with_feedback:
        reason = "It makes the two composition loops fight. Choose trays further apart, or less compensation."
        return "Unstable with the composition loops", reason
    if not design.tuned:
        return "Stable, but fragile", "BLT finds no tuning, so the one for feedback alone stands in."
    if design.noise_gain > JUMPY_NOISE_GAIN:
        return "Stable, but jumpy", "Its gains are large, so a small thermometer error upsets the column."
    return "Stable, with modest gains", "It should act early, and tolerate errors in its model."


def _cell(text: str, role: str, tip: str = "") -> QLabel:
    made = label(text, role)
    made.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    made.setToolTip(plain_tip(tip))
    return made


class DesignSheet(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(1)
        self._grid.setColumnStretch(0, 1)
        self._grid.setColumnMinimumWidth(1, 54)
        self._grid.setColumnMinimumWidth(2, 54)
        self._line = 0
        self.headline = label(role="strong", wrap=True)
        self.reason = label(role="muted", wrap=True)
        self.setToolTip(
            plain_tip("Stability is judged on this plant's model, linearised at its normal state.")
        )
        self.setLayout(column(self.headline, self.reason, self._grid, STRETCH, spacing=3))

    def refuse(self, why: str) -> None:
        self._begin("No design", why)

    def present(self, design: Design, measures: Robustness, cold_feed: tuple[float, float] | None) -> None:
        self._begin(*verdict(design))
        scheme = design.scheme
        self._heading("Robustness", "Effort", "Leverage")
        norms = [measures.correction_norm, measures.inference_norm]
        self._figures("Smaller is better", norms, "As in the ranking, for any number of trays.")
        self._heading("Feedforward, g/s per K", "Reflux", "Steam")
        for tray, *gains in zip(scheme.trays, *scheme.matrix, strict=True):
            self._figures(f"Tray {tray}", gains, "The move for each K that this tray warms (Eq. 12).")
        self._heading("Feedback, by BLT", "Top", "Bottoms")
        tunings = (scheme.top, scheme.bottom)
        tip = "Luyben's BLT tuning, on this plant's model with the feedforward in place."
        self._figures("Gain, g/s per wt%", [tuning.gain for tuning in tunings], tip)
        self._figures("Integral time, min", [tuning.integral_s / 60 for tuning in tunings], tip)
        if cold_feed:
            tip = (
                "An upset that the design does not foresee: the shift in wt% that 10 K colder feed leaves "
                "for the feedback to remove (Eq. 24). Set the compensation to 0 to see it unaided."
            )
            self._figures("Left by colder feed, wt%", list(cold_feed), tip)

    def _begin(self, headline: str, reason: str) -> None:
        self.headline.setText(headline)
        self.reason.setText(reason)
        empty(self._grid)
        self._line = 0

    def _add(self, *cells: QLabel) -> None:
        for index, cell in enumerate(cells):
            self._grid.addWidget(cell, self._line, index)
        self._line += 1

    def _heading(self, title: str, *headings: str) -> None:
        cells = [label(title, "small strong"), *(_cell(heading, "small strong") for heading in headings)]
        for cell in cells:
            cell.setContentsMargins(0, 5, 0, 0)
        self._add(*cells)

    def _figures(self, caption: str, values: list[float], tip: str) -> None:
        words = label(caption, "muted")
        words.setToolTip(plain_tip(tip))
        self._add(words, *(_cell(figure(value), "figure", tip) for value in values))
