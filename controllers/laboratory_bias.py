"""Correction of an inferred property from laboratory results that arrive late."""

import math


class LaboratoryBias:
    """Each result is compared with the estimate at the time of its sample, and moves the bias part way."""

    STATE = ("gain", "bias", "drawn")

    def __init__(self, gain: float) -> None:
        self.gain = gain
        self.bias = 0.0  # add it to the estimate
        self.drawn: list[tuple[float, float]] = []  # time and uncorrected estimate of each sample under way

    def draw(self, time_s: float, estimate: float) -> None:
        self.drawn.append((time_s, estimate))

    def report(self, drawn_s: float, result: float) -> None:
        estimate = next((estimate for time_s, estimate in self.drawn if time_s == drawn_s), math.nan)
        self.drawn = [sample for sample in self.drawn if sample[0] > drawn_s]
        if math.isfinite(result - estimate):
            self.bias += self.gain * (result - estimate - self.bias)
