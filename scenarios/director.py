"""Fires a scenario's events, hints and solution steps as their times and conditions come."""

import heapq
import math
import random
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from scenarios.scenario import Event, Range, Value


class Role(StrEnum):
    EVENT = "event"
    HINT = "hint"
    SOLUTION = "solution"
    ADDED = "added"  # by the instructor, during the run


class Progress(StrEnum):
    WAITING = "waiting"  # for the event that it follows
    PENDING = "pending"
    FIRED = "fired"
    CANCELLED = "cancelled"


@dataclass(frozen=True)
class Cue:
    """An event with its ranges drawn and its condition bound to a plant."""

    event: Event
    role: Role
    wait_s: int  # from the start, or from the event that it follows
    value: Value | None
    over_s: int
    test: Callable[[], bool] | None

    @property
    def own_name(self) -> tuple[Role, str]:
        return _family(self.role), self.event.name.casefold()


def draw_cue(event: Event, role: Role, number: int, seed: int, test: Callable[[], bool] | None) -> Cue:
    """Each event has its own stream, so that adding a hint or a solution step never moves an upset."""
    shares = [0.0] * 3
    if event.varies:
        stream = random.Random(f"{seed} {role} {number}")
        shares = [stream.random() for _ in shares]
    wait = event.delay_s if event.after else event.at_s
    value = _draw_size(event.value, shares[1]) if isinstance(event.value, Range) else event.value
    return Cue(event, role, round(wait.at(shares[0])), value, round(event.over_s.at(shares[2])), test)


def _draw_size(sizes: Range, share: float) -> float:
    """To about a hundredth of the range, so that the journal shows 56.3 and not 56.28811."""
    if not sizes.varies:
        return sizes.low
    decimals = 2 - math.floor(math.log10(sizes.high - sizes.low) + 0.5)
    return min(max(round(sizes.at(share), decimals), sizes.low), sizes.high)


def _family(role: Role) -> Role:
    return Role.EVENT if role is Role.ADDED else role


class Director:
    """Times are whole seconds from the scenario's start. Cues due together fire in the order given."""

    STATE = ("due_s", "true_since_s", "fired_s", "cancelled")

    def __init__(self, perform: Callable[[Cue, int], None], play_solution: bool) -> None:
        self.cues: list[Cue] = []
        self.due_s: list[int | None] = []
        self.true_since_s: list[int | None] = []
        self.fired_s: list[int | None] = []  # the first firing, of a cue that repeats
        self.cancelled: list[bool] = []
        self.revision = 0  # rises whenever the timeline changes
        self._perform = perform
        self._play_solution = play_solution
        self._named: dict[tuple[Role, str], int] = {}
        self._followers: dict[int, list[int]] = defaultdict(list)
        self._queue: list[tuple[int, int]] = []  # a heap of (due_s, index)
        self._watched: list[int] = []  # due, in order, and waiting for their conditions

    def extend(self, cues: list[Cue]) -> None:
        """Adds cues, which may follow one another or any cue already here."""
        first = len(self.cues)
        self.recast([*self.cues, *cues])
        for cue in cues:
            leader = self._leader(cue)
            begun_s = 0 if leader is None else self.fired_s[leader] if leader < first else None
            self.due_s.append(None if begun_s is None else begun_s + cue.wait_s)
            self.true_since_s.append(None)
            self.fired_s.append(None)
            self.cancelled.append(False)
        self.restored()

    def recast(self, cues: list[Cue]) -> None:
        """Replaces the cues and leaves the state alone, as when a snapshot brings its own added events."""
        self.cues = cues
        self._named = {cue.own_name: index for index, cue in enumerate(cues) if cue.event.name}
        self._followers.clear()
        for index, cue in enumerate(cues):
            if (leader := self._leader(cue)) is not None:
                self._followers[leader].append(index)

    def restored(self) -> None:
        self._watched = []
        # A snapshot's added cues arrive with `recast`, which may come after this call.
        due = enumerate(zip(self.due_s, self.cues, strict=False))
        self._queue = [
            (due_s, index) for index, (due_s, cue) in due if due_s is not None and self._plays(cue)
        ]
        heapq.heapify(self._queue)
        self.revision += 1

    def step(self, now_s: int) -> None:
        if self._queue and self._queue[0][0] <= now_s:
            self._watch_due(now_s)
        position, watched = 0, self._watched
        while position < len(watched):
            if self._holds(watched[position], now_s):
                self._fire(watched.pop(position), now_s)
                position = min(position, self._watch_due(now_s))
            else:
                position += 1

    def fire_early(self, index: int, now_s: int) -> None:
        self._fire(index, now_s)
        self.restored()

    def cancel(self, index: int) -> None:
        self.cancelled[index] = True
        self.due_s[index] = None
        self.restored()

    def progress(self, index: int) -> Progress:
        if self.due_s[index] is not None:
            return Progress.PENDING
        if self.fired_s[index] is not None:
            return Progress.FIRED
        return Progress.CANCELLED if self.cancelled[index] else Progress.WAITING

    def time_of(self, event_name: str) -> int | None:
        """When the named event first fired."""
        return self.fired_s[self._named[Role.EVENT, event_name.casefold()]]

    def _leader(self, cue: Cue) -> int | None:
        if not cue.event.after:
            return None
        name = cue.event.after.casefold()
        own = self._named.get((_family(cue.role), name))
        return self._named[Role.EVENT, name] if own is None else own

    def _plays(self, cue: Cue) -> bool:
        return self._play_solution or cue.role is not Role.SOLUTION

    def _watch_due(self, now_s: int) -> int:
        """Returns the first place in the watch list that has changed."""
        first = len(self._watched)
        while self._queue and self._queue[0][0] <= now_s:
            index = heapq.heappop(self._queue)[1]
            place = bisect_left(self._watched, index)
            self._watched.insert(place, index)
            first = min(first, place)
        return first

    def _holds(self, index: int, now_s: int) -> bool:
        cue = self.cues[index]
        if cue.test is None:
            return True
        if not cue.test():
            self.true_since_s[index] = None
            return False
        since_s = self.true_since_s[index]
        if since_s is None:
            since_s = self.true_since_s[index] = now_s
        return now_s - since_s >= cue.event.held_s

    def _fire(self, index: int, now_s: int) -> None:
        cue = self.cues[index]
        self.true_since_s[index] = self.due_s[index] = None
        if cue.event.every_s:
            self._schedule(index, now_s + cue.event.every_s)
        if self.fired_s[index] is None:
            self.fired_s[index] = now_s
            for follower in self._followers.get(index, ()):
                if self.progress(follower) is Progress.WAITING:
                    self._schedule(follower, now_s + self.cues[follower].wait_s)
        self.revision += 1
        self._perform(cue, now_s)

    def _schedule(self, index: int, due_s: int) -> None:
        self.due_s[index] = due_s
        if self._plays(self.cues[index]):
            heapq.heappush(self._queue, (due_s, index))
