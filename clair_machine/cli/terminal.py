"""What the commands know of the terminal, and their exit statuses."""

import os
import shutil
import sys
from collections.abc import Iterable
from typing import TextIO

import click

from clair_machine.base.errors import ClairError
from clair_machine.base.limits import within_output_limit
from clair_machine.base.marks import with_marks

SUCCESS, FAILURE, BAD_INPUT = 0, 1, 2
AS_JSON = "clair.as_json"
"""The key under which a command's context notes that `--json` was given."""


def width() -> int:
    """The terminal's width, which COLUMNS overrides; 80 where there is none."""
    return max(shutil.get_terminal_size().columns or 80, 20)


def is_attended() -> bool:
    """Whether there is a person who can be asked."""
    return all(stream and not stream.closed and stream.isatty() for stream in (sys.stdin, sys.stderr))


def has_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def styled(text: str, colour: str, stream: TextIO | None = None) -> str:
    return click.style(text, fg=colour, bold=True) if has_colour(stream or sys.stdout) else text


def show(text: str, stream: TextIO | None = None) -> None:
    """Prints text that may hold the marks of `display`. They show as ⟦ ⟧ and ‹ ›, in colour if there is any."""
    stream = stream or sys.stdout
    if stream is not sys.stdout:
        sys.stdout.flush()  # keep the order where both streams go to one place
    start, end = ("\x1b[1;33m⟦", "⟧\x1b[0m") if has_colour(stream) else ("⟦", "⟧")
    landed = ("\x1b[4m‹", "›\x1b[24m") if has_colour(stream) else ("‹", "›")
    stream.write(with_marks(text, start, end, landed) + "\n")


def whole(lines: Iterable[str]) -> str:
    """The text of some lines, unless it passes the limit on output."""
    return "".join(within_output_limit((f"{line}\n" for line in lines), "this output"))


def print_whole(lines: Iterable[str]) -> None:
    """Nothing is printed unless all can be."""
    sys.stdout.write(whole(lines))


def note(text: str) -> None:
    """Prints what is no result, to standard error."""
    show(text, sys.stderr)


def complain(error: ClairError) -> None:
    sys.stderr.write(f"{styled('error:', 'red', sys.stderr)} {error}\n")


class Person:
    """The `Console` of a terminal. It talks on standard error, so that results can still be piped."""

    def width(self) -> int:
        return width()

    def say(self, text: str) -> None:
        note(text)

    def ask(self, prompt: str) -> str | None:
        sys.stdout.flush()
        sys.stderr.write(prompt)
        sys.stderr.flush()
        line = sys.stdin.buffer.readline().decode(errors="replace")
        if not line.endswith("\n"):
            sys.stderr.write("\n")
        return line.rstrip("\r\n") if line else None
