"""Round numbers for the axes of a debrief's plots."""

import math
from collections.abc import Iterable

import numpy as np

from app.debrief.key_trends import Trend
from app.debrief.outcomes import Curve
from scenarios.durations import format_clock

TIME_STEPS_S = (1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400, 172800)
MARGIN = 0.06  # of the range, above and below

Ticks = list[tuple[float, str]]


def time_ticks(first: float, last: float, most: int) -> Ticks:
    step = next((step for step in TIME_STEPS_S if last - first <= step * most), TIME_STEPS_S[-1])
    times = range(math.ceil(first / step) * step, math.floor(last) + 1, step)
    return [(time, format_clock(time) if step < 60 else format_clock(time)[:-3]) for time in times]


def value_range(trend: Trend, curves: Iterable[Curve], first: float, last: float) -> tuple[float, float]:
    """Takes in the limits too, unless they lie so far off that the curves would be flattened."""
    if trend.steps:
        return -0.5, len(trend.steps) - 0.5
    pieces = [np.zeros(0, np.float32)]
    for curve in curves:
        begin, end = np.searchsorted(curve.times, (first, last))
        if len(curve.times) and curve.times[0] <= last and curve.times[-1] >= first:
            pieces.append(curve.values[max(0, begin - 1) : end + 1])
    values = np.concatenate(pieces)
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    least = max(10.0 ** (1 - trend.point.decimals), 1e-4 * abs(high))
    reach = 2 * max(high - low, least)
    near = [limit for limit in trend.limits if low - reach <= limit <= high + reach]
    low, high = min([low, *near]), max([high, *near])
    margin = max(MARGIN * (high - low), (least - (high - low)) / 2)
    return low - margin, high + margin


def value_ticks(trend: Trend, low: float, high: float, most: int) -> Ticks:
    if trend.steps:
        return list(enumerate(trend.steps))
    decade = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(decade * factor for factor in (1, 2, 5, 10) if high - low <= decade * factor * most * 1.001)
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    values = (number * step for number in range(math.ceil(low / step), math.floor(high / step) + 1))
    return [(value, f"{value:.{decimals}f}".replace("-", "−")) for value in values]
