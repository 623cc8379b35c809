"""Proves a drill fair by running it unattended: its solution must pass, and doing nothing must fail."""

from collections.abc import Callable
from dataclasses import dataclass

from app.access import RunMode
from app.commands import Actor
from app.history import History
from app.journal import EntryKind
from app.simulator import DURATION, Simulator
from scenarios.director import Role
from scenarios.durations import format_clock, format_duration
from scenarios.scenario import Aim, Scenario
from scenarios.score import Score

SEEDS_FOR_RANGES = 3
_STRIDE_S = 60  # between looks at the progress callback


class Stopped(Exception):
    """Raised by a progress callback, to give up a run."""


@dataclass(frozen=True)
class Trial:
    """One unattended run."""

    seed: int
    solution: bool
    score: Score | None
    history: History
    event_times: tuple[int, ...]
    remarks: tuple[str, ...]  # what the author would want to know: refusals, trips, an early stop

    @property
    def label(self) -> str:
        return "Solution" if self.solution else "Hands off"

    @property
    def fault(self) -> str | None:
        """Why this run shows the drill to be unfair, if it does."""
        if self.score is None or self.score.passed == self.solution:
            return None
        if self.solution:
            return f"the solution does not pass with seed {self.seed}. {self.score.verdict}"
        return f"doing nothing passes with seed {self.seed}, with {self.score.score:g} points"


def run_trial(
    scenario: Scenario, seed: int, solution: bool, progress: Callable[[int], None] | None = None
) -> Trial:
    """`progress` is told the simulated time now and then."""
    simulator = Simulator(scenario, seed, solution=solution, mode=RunMode.EXAM)
    try:
        while not simulator.ended:
            simulator.advance(_STRIDE_S)
            if progress:
                progress(simulator.time)
    finally:
        simulator.close()
    direction = simulator.direction
    fired = tuple(entry.fired for entry in direction.timeline() if entry.fired is not None)
    return Trial(seed, solution, direction.score(), simulator.history, fired, _remarks(simulator))


def _remarks(simulator: Simulator) -> tuple[str, ...]:
    remarks: dict[str, str] = {}  # by cause, so that a repeating step is mentioned once
    for entry in simulator.journal.entries:
        if entry.kind is EntryKind.TRIP:
            remarks.setdefault(entry.text, f"{format_clock(entry.time)} {entry.text}")
        elif entry.kind is EntryKind.REFUSED and entry.command:
            what = "A solution step" if entry.command.actor is Actor.SOLUTION else "An event"
            remarks.setdefault(entry.text, f"{format_clock(entry.time)} {what} was refused: {entry.text}")
    director = simulator.direction.director
    roles = (Role.EVENT, Role.SOLUTION) if simulator.solution else (Role.EVENT,)
    unfired = [
        f"The [[{cue.role}]] on line {cue.event.line} never fired"
        for cue, fired_s in zip(director.cues, director.fired_s, strict=True)
        if fired_s is None and cue.role in roles
    ]
    stop = (
        [] if simulator.ended == DURATION else [f"{format_clock(simulator.time)} Stopped: {simulator.ended}"]
    )
    return (*remarks.values(), *stop, *unfired)


def seeds_to_try(scenario: Scenario, count: int | None = None) -> range:
    return range(scenario.seed, scenario.seed + (count or (SEEDS_FOR_RANGES if scenario.varies else 1)))


def misgivings(scenario: Scenario) -> list[tuple[int | None, str]]:
    """Lines that are allowed, but are unlikely to be what their author meant."""
    length = format_duration(scenario.duration_s)
    found = [
        (event.line_of("at"), f"this can come after the end, at {length}, and then never happens")
        for event in (*scenario.events, *scenario.hints, *scenario.solution)
        if event.at_s.high >= scenario.duration_s
    ]
    for objective in scenario.objectives:
        for key in ("title", "summary", "briefing"):
            if objective.aim is Aim.CAUSE and objective.cause.casefold() in getattr(scenario, key).casefold():
                found.append((scenario.line_of(key), f"the {key} gives the cause away"))
    return found
