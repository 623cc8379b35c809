"""Plays branches in other processes, so that they take nothing from the live run or the window."""

import contextlib
import logging
import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from multiprocessing.connection import Connection

from app.debrief.branches import Branch, run_branch
from app.debrief.outcomes import Outcome
from app.errors import InputError
from scenarios.errors import ScenarioError

log = logging.getLogger(__name__)

MOST_WORKERS = 4
REPORT_S = 0.1  # of wall time between a worker's reports, since each waits for an answer
NICENESS = 2  # so that the live run comes first when processors are short


class BranchError(InputError):
    """A branch could not be played."""


class Job:
    """A branch that is waiting, playing or done. Any thread may look at it, or cancel it."""

    def __init__(self, branch: Branch) -> None:
        self.branch = branch
        self.share_done = 0.0
        self.cancelled = False
        self.future: Future[Outcome] = Future()

    def cancel(self) -> None:
        self.cancelled = True
        self.future.cancel()


class _Worker:
    def __init__(self) -> None:
        # Spawned, since forking a process that has threads is unsafe, and Windows cannot fork.
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end,), name="what-if", daemon=True)
        self.process.start()
        far_end.close()

    def play(self, job: Job) -> Outcome | Exception:
        """Each report of progress is answered with whether to go on, so the two ends stay in step."""
        branch = job.branch
        self._pipe.send(branch)
        while isinstance(message := self._pipe.recv(), int):
            job.share_done = (message - branch.first_s) / max(1, branch.until - branch.first_s)
            self._pipe.send(not job.cancelled)
        return message

    def stop(self) -> None:
        self.process.kill()
        self.process.join()


class Workers:
    """Processes start when first needed, and wait for the next branch until `close`."""

    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(min(MOST_WORKERS, os.cpu_count() or 1), "what-if")
        self._lock = threading.Lock()
        self._all: list[_Worker] = []
        self._idle: list[_Worker] = []
        self._closed = False

    def submit(self, branch: Branch) -> Job:
        """The job's future gives an `Outcome`, or raises `BranchError` or `CancelledError`."""
        job = Job(branch)
        job.future = self._threads.submit(self._play, job)
        return job

    def close(self) -> None:
        with self._lock:
            self._closed = True
            workers, self._all, self._idle = self._all, [], []
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.stop()
        self._threads.shutdown()

    def _play(self, job: Job) -> Outcome:
        try:
            worker = self._take()
            result = worker.play(job)
        except (EOFError, OSError) as error:
            if self._closed:
                raise CancelledError from None
            raise BranchError(f"Its process stopped ({str(error) or 'no reason given'}).") from None
        with self._lock:
            self._idle.append(worker)
        if isinstance(result, Exception):
            raise result
        return result

    def _take(self) -> _Worker:
        with self._lock:
            if self._closed:
                raise CancelledError
            while self._idle:
                if (worker := self._idle.pop()).process.is_alive():
                    return worker
            self._all.append(_Worker())
            return self._all[-1]


def _serve(pipe: Connection) -> None:
    """Ends when the other end closes, so a worker never outlives a program that was killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    if hasattr(os, "nice"):
        os.nice(NICENESS)

    reported_at = 0.0

    def report(simulated_s: int) -> None:
        nonlocal reported_at
        if time.monotonic() - reported_at >= REPORT_S:
            pipe.send(simulated_s)
            if not pipe.recv():
                raise CancelledError
            reported_at = time.monotonic()

    with contextlib.suppress(EOFError, OSError):
        while True:
            branch = pipe.recv()
            try:
                pipe.send(run_branch(branch, report))
            except (EOFError, ConnectionError):
                return
            except CancelledError as error:
                pipe.send(error)
            except (InputError, ScenarioError) as error:
                pipe.send(BranchError(error.cause if isinstance(error, ScenarioError) else str(error)))
            except Exception as error:
                log.exception("A branch failed")
                pipe.send(BranchError(f"An internal error stopped it ({type(error).__name__}: {error})."))
