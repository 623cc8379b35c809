"""Figures printed in Zhang and Agustriyanto, "Inferential feedforward control of a distillation column".

Outputs are top and bottom (wt%) and tray temperatures (K). Causes are reflux, steam and feed (g/s) and
the feed's methanol (mass fraction).
"""

from dataclasses import dataclass

import numpy as np

from controllers.inferential_design import Gains
from controllers.pid import Tuning

ANALYSER_DELAY_S = 300
CONTROL_PERIOD_S = 60

_TRAY_GAINS = np.array(  # Table 2
    [
        [-2.8915, 6.4034, -4.4611, -102.3443],
        [-1.8574, 5.9962, -3.9206, -75.4604],
        [-0.8662, 3.2257, -1.9184, -41.8082],
        [-0.4552, 1.2205, -0.7124, -28.0815],
        [-0.8146, 1.5265, -0.7478, -23.6853],
        [-1.0418, 1.3930, -0.5702, -18.2355],
        [-0.9795, 1.2064, -0.3962, -12.2655],
        [-0.6352, 0.7333, -0.2021, -6.3523],
    ]
)
GAINS = Gains(
    process=np.array([[1.09, -1.30], [2.27, -7.18]]),  # Eq. 26
    disturbance=np.array([[0.34, 10.85], [2.64, 70.26]]),  # Eq. 27
    secondary=_TRAY_GAINS[:, :2],
    secondary_disturbance=_TRAY_GAINS[:, 2:],
)
PROCESS_LAGS_S = 60 * np.array([[5.51, 13.72], [17.15, 29.50]])  # Eq. 26


@dataclass(frozen=True)
class Scheme:
    """A feedforward matrix, and the feedback tunings that go with it."""

    trays: tuple[int, ...]  # counted from 1 at the bottom
    matrix: tuple[tuple[float, ...], ...]  # (g/s)/K; rows reflux and steam, a column for each tray
    top: Tuning  # gains in (g/s)/wt%
    bottom: Tuning

    @property
    def sensors(self) -> list[int]:
        """The trays as indices from 0."""
        return [tray - 1 for tray in self.trays]


PRINTED = {  # Eqs. 28 and 29, and Table 4
    "feedback": Scheme((), ((), ()), Tuning(0.6477, 19.3399 * 60), Tuning(-0.4058, 23.1993 * 60)),
    "F1": Scheme(
        (1, 4),
        ((-0.1029, 0.0948), (-0.1599, -0.2401)),
        Tuning(0.6543, 18.9721 * 60),
        Tuning(-0.3807, 21.005 * 60),
    ),
    "F2": Scheme(
        (5, 6),
        ((4.6478, -7.5999), (4.3878, -8.4525)),
        Tuning(0.9747, 11.1862 * 60),
        Tuning(-0.1086, 44.0574 * 60),
    ),
}
