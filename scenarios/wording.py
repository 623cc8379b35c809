"""Says in a few words when an event happens and what it does."""

from collections.abc import Callable
from dataclasses import replace

from scenarios.director import Cue
from scenarios.durations import format_duration
from scenarios.scenario import Event, Range, Value


def describe_trigger(event: Event) -> str:
    """Such as "at 10 min" or "5 min after “rich”, when TI101.PV < 84"."""
    parts = []
    if event.after:
        delay = f"{_span(event.delay_s, format_duration)} " if event.delay_s.high else ""
        parts.append(f"{delay}after “{event.after}”")
    elif event.at_s.high:
        parts.append(f"{'from' if event.when else 'at'} {_span(event.at_s, format_duration)}")
    if event.when:
        held = f" for {format_duration(event.held_s)}" if event.held_s else ""
        parts.append(f"when {event.when.text}{held}")
    if event.every_s:
        parts.append(f"every {format_duration(event.every_s)}")
    return ", ".join(parts) or "at the start"


def describe_action(event: Event, unit: str = "") -> str:
    """Such as "upset.feed_methanol → 55 wt% over 5 min"."""
    parts = []
    if event.point and event.value is not None:
        change = (
            f"{event.point} {'by' if event.relative else '→'} {_value(event.value, event.relative)} {unit}"
        )
        ramp = f" over {_span(event.over_s, format_duration)}" if event.over_s.high else ""
        parts.append(change.rstrip() + ramp)
    if event.say:
        parts.append(f"“{' '.join(event.say.split())}”")
    return "; ".join(parts)


def describe_cue(cue: Cue, unit: str = "") -> str:
    """What an event does in this run, with its ranges drawn."""
    return describe_action(replace(cue.event, value=cue.value, over_s=Range(cue.over_s, cue.over_s)), unit)


def _value(value: Value | Range, signed: bool) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, str):
        return value
    amounts = value if isinstance(value, Range) else Range(value, value)
    return _span(amounts, lambda amount: f"{amount:+g}" if signed else f"{amount:g}")


def _span(amounts: Range, write: Callable[[float], str]) -> str:
    return f"{write(amounts.low)} to {write(amounts.high)}" if amounts.varies else write(amounts.low)
