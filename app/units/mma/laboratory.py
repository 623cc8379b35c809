"""Laboratory samples of the product, drawn on request. Delays and precisions are chosen."""

import math
from functools import partial

from app.instruments import Analyser, share_one_sample
from app.tags import Tag
from app.unit import Unit
from app.units.mma.process import Process

DRYING_S = 600  # conversion, by weighing the dried sample
CHROMATOGRAPHY_S = 1200  # molecular weights


def add_laboratory(unit: Unit, process: Process) -> None:
    reactor = process.reactor
    laboratory = partial(Analyser, unit, period_s=None, on_request=True, bad_priority=None)
    weight = partial(Tag, unit="g/mol", span=(0, 5e6), decimals=0)
    conversion = Tag("AI302", "Lab conversion", "%", (0, 100), normal=(48, 52), scale=(30, 70), decimals=1)
    number_average = weight("AI303", "Lab Mn", normal=(30e3, 40e3), scale=(0, 80e3))
    weight_average = weight("AI304", "Lab Mw", normal=(60e3, 80e3), scale=(0, 160e3))
    chromatograph = partial(laboratory, delay_s=CHROMATOGRAPHY_S, relative_noise=0.01)
    share_one_sample(
        laboratory(conversion, process.conversion, delay_s=DRYING_S, noise=0.15),
        chromatograph(number_average, lambda: _zero_if_blank(reactor.number_average_weight)),
        chromatograph(weight_average, lambda: _zero_if_blank(reactor.weight_average_weight)),
    )


def _zero_if_blank(weight: float) -> float:
    """A sample with no polymer in it is not a failed analysis."""
    return 0.0 if math.isnan(weight) else weight
