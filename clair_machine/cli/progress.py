"""A line on the terminal that shows how far a long run has come."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import IO, TYPE_CHECKING

from clair_machine.base.progress import watching

if TYPE_CHECKING:
    from rich.progress import Progress as Bar

_QUIET_SECONDS = 0.5
_SECONDS_BETWEEN_DRAWINGS = 0.1
_current: ContextVar["Progress | None"] = ContextVar("progress", default=None)


class Progress:
    """It appears only on a terminal and only after a while, so short runs and pipes never load rich."""

    def __init__(self, noun: str, total: int | None = None, writing_to: IO[str] | None = None) -> None:
        """Traces that are written to the screen, or to a command with a line of its own, leave no room for this one."""
        self._noun, self._total = noun, total
        self._done = 0
        self._bar: Bar | None = None
        shown = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        if writing_to and (writing_to.isatty() or not writing_to.seekable()):
            shown = False
        self._due = time.monotonic() + _QUIET_SECONDS if shown else None
        self._shares_screen = sys.stdout.isatty()

    def __enter__(self) -> "Progress":
        self._token = _current.set(self)
        return self

    def __exit__(self, *_: object) -> None:
        _current.reset(self._token)
        self.give_way()

    def restart(self, noun: str, total: int | None) -> None:
        """Counts from nothing again, perhaps things of another kind."""
        if (noun, total) != (self._noun, self._total):
            self.give_way()
        self._noun, self._total, self._done = noun, total, 0

    def advance(self, count: int = 1) -> None:
        self._done += count
        if self._due is not None and time.monotonic() >= self._due:
            self._bar = self._bar or self._started()
            self._bar.update(self._bar.task_ids[0], completed=self._done, refresh=True)
            self._due = time.monotonic() + _SECONDS_BETWEEN_DRAWINGS

    def print(self, text: str) -> None:
        """Prints a result. If that goes to the screen too, the line gives way until there is a pause."""
        if self._due is not None and self._shares_screen:
            self.give_way()
            self._due = time.monotonic() + _QUIET_SECONDS
        print(text)

    def give_way(self) -> None:
        """Takes the line off the screen, until it is next drawn."""
        if self._bar:
            self._bar.stop()
            self._bar = None

    def _started(self) -> "Bar":
        from rich.console import Console
        from rich.progress import BarColumn
        from rich.progress import Progress as Bar

        of_total = "" if self._total is None else f" of {self._total:,}"
        bar = Bar(
            BarColumn(),
            f"{{task.completed:,}}{of_total} {self._noun}",
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        bar.add_task("", total=self._total, completed=self._done)
        bar.start()
        return bar


@contextmanager
def showing_progress() -> Iterator[None]:
    """Shows the progress that a language reports inside the block."""
    line = Progress("")

    def watch(noun: str, done: int, total: int | None) -> None:
        line.restart(noun, total)
        line.advance(done)

    with line, watching(watch):
        yield


def give_way() -> None:
    """Takes any line off the screen, so that something else can be said."""
    if line := _current.get():
        line.give_way()
