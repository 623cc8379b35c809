"""The inferential feedforward law of Zhang and Agustriyanto (Eq. 3), as it runs on a plant."""

import math
from collections.abc import Sequence


class InferentialFeedforward:
    """Moves the manipulated variables by a static matrix times the drift of secondary readings.

    The drift counts from the moment that a matrix is engaged, so the moves start from zero. It keeps
    counting through setpoint changes: the feedback's integral removes whatever offset that leaves.
    """

    STATE = ("sensors", "matrix", "previous", "moves")

    def __init__(self, outputs: int) -> None:
        self.moves = [0.0] * outputs
        self.engage((), [()] * outputs, ())

    def engage(
        self, sensors: Sequence[int], matrix: Sequence[Sequence[float]], readings: Sequence[float]
    ) -> None:
        """Start from the present readings. With no sensors the law is off.

        `sensors` index into `readings`. The matrix has a row for each output and a column for each sensor.
        """
        if len(matrix) != len(self.moves) or any(len(row) != len(sensors) for row in matrix):
            raise ValueError(f"the matrix must have {len(self.moves)} rows and {len(sensors)} columns")
        self.sensors = list(sensors)
        self.matrix = [[float(entry) for entry in row] for row in matrix]
        self.previous = [readings[sensor] for sensor in sensors]
        self.moves = [0.0] * len(self.moves)

    def restart(self, output: int) -> None:
        """Count this output's move from zero again, for a loop that is not applying it."""
        self.moves[output] = 0.0

    @property
    def holding(self) -> bool:
        """Whether a bad reading has stopped the law."""
        return any(math.isnan(reading) for reading in self.previous)

    def update(self, readings: Sequence[float]) -> list[float]:
        """The moves to add to the feedback outputs.

        While any of its readings is bad (NaN) the law holds its moves, since half of a matrix is worse
        than none. It then resumes from them without a bump.
        """
        present = [readings[sensor] for sensor in self.sensors]
        if any(math.isnan(reading) for reading in present):
            self.previous = [math.nan] * len(present)
            return self.moves
        if not self.holding:
            drifts = [now - before for now, before in zip(present, self.previous, strict=True)]
            self.moves = [
                move + sum(gain * drift for gain, drift in zip(row, drifts, strict=True))
                for move, row in zip(self.moves, self.matrix, strict=True)
            ]
        self.previous = present
        return self.moves
