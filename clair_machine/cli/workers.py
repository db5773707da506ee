"""Spreads a command's work over processes, and gives the results in their order."""

import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import click

from clair_machine.base.errors import ClairError
from clair_machine.base.limits import Limits, current_limits
from clair_machine.cli.options import count

T = TypeVar("T")
R = TypeVar("R")

_LARGE_SUITE = 500
_MOST_DEFAULT_JOBS = 8
_LARGEST_BATCH = 50

jobs = click.option(
    "--jobs",
    "-j",
    type=count(1),
    metavar="N",
    help=f"Work in N processes (default: one, or one for each processor from {_LARGE_SUITE} files up).",
)


@contextmanager
def in_order(work: Callable[[T], Iterable[R]], items: Sequence[T], jobs: int | None) -> Iterator[Iterator[R]]:
    """Gives all that `work` gives for each item, with an error in its place.

    `work` gives its findings as part of its results. No worker outlives the block.
    """
    jobs = min(jobs or _default_jobs(len(items)), len(items))
    if jobs < 2:
        yield (result for item in items for result in work(item))
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor
    from concurrent.futures.process import BrokenProcessPool

    size = max(1, min(_LARGEST_BATCH, len(items) // (jobs * 4)))
    sys.stdout.flush()  # or a forked worker would hold a copy of what is waiting
    # A fork starts at once, but is safe only on Linux.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = ProcessPoolExecutor(jobs, context, _start_worker)
    try:
        limits = current_limits()
        batches = [pool.submit(_batch, work, items[at : at + size], limits) for at in range(0, len(items), size)]
        yield (result for batch in batches for result in _replayed(batch.result()))
    except BrokenProcessPool:
        raise ClairError("a worker process died, perhaps for lack of memory", hint="try --jobs 1") from None
    finally:
        for worker in multiprocessing.active_children():
            worker.terminate()
        pool.shutdown(cancel_futures=True)


def _default_jobs(files: int) -> int:
    processors = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(processors, _MOST_DEFAULT_JOBS) if files >= _LARGE_SUITE else 1


def _start_worker() -> None:
    """Ctrl-C is for the parent to handle. A worker unwinds when it is terminated, and ends if the parent is killed."""
    import multiprocessing
    import threading

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=follow_parent, daemon=True).start()


class _Terminated(BaseException):
    pass


def _raise_terminated(*_: object) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    raise _Terminated


def _batch(work: Callable[[Any], Any], items: Sequence[Any], limits: Limits) -> list[Any]:
    """The results, up to the first error, which comes last."""
    happened: list[Any] = []
    try:
        # While it works, a worker may hold a half-written file, which unwinding removes.
        signal.signal(signal.SIGTERM, _raise_terminated)
        try:
            with limits:
                for item in items:
                    for result in work(item):
                        happened.append(result)
        except ClairError as error:
            happened.append(error)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
    except _Terminated:
        os._exit(1)
    return happened


def _replayed(happened: list[Any]) -> Iterator[Any]:
    for event in happened:
        if isinstance(event, ClairError):
            raise event
        yield event
