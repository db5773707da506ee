"""Runs a target's commands in this process, on copies of its files, and reads their verdict."""

import json
import os
import re
import signal
import tempfile
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from click.testing import CliRunner

from clair_machine.cli import main
from tests.slips.formats import Format
from tests.slips.targets import Command, Target, TextOf, encoding_of, read

FAILURE, BAD_INPUT = 1, 2
PATIENCE = 60
"""The seconds after which a command is taken to hang."""


class Verdict(NamedTuple):
    statuses: tuple[int, ...]
    values: list[dict[str, Any]]
    """Of each line of JSON, the members that the format counts as its verdict."""
    codes: Counter[str]
    """The codes of the findings."""
    reason: str
    """The code of the refusal or of the mistake, if it has one."""
    stderr: str


class _Run(NamedTuple):
    status: int
    lines: list[dict[str, Any]]
    stderr: str


class Crash(Exception):
    """A command gave a traceback, printed what is no JSON, or hung."""


class _Hang(BaseException):
    """It is no `Exception`, so that the product cannot swallow it."""


def verdict_of(target: Target, text: str) -> Verdict:
    """The verdict when the target's file holds `text`."""
    root = os.path.commonpath([file.parent for file in target.files])
    with tempfile.TemporaryDirectory(prefix="clair-slip-") as folder:
        copies = {file: Path(folder, file.relative_to(root)) for file in target.files}
        for file, copy in copies.items():
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(file.read_bytes())
        copies[target.path].write_bytes(text.encode(encoding_of(target.path), "surrogateescape"))
        statuses, outputs, errors = zip(*_runs(target.commands, copies), strict=True)
    lines = [line for output in outputs for line in output]
    values = [_values(line, target.format) for line in lines]
    codes = sum(map(_codes, lines), Counter())
    stderr = "".join(errors).replace(folder + os.sep, "")
    return Verdict(statuses, [value for value in values if value], codes, _reason(lines), stderr)


def _values(line: dict[str, Any], format: Format) -> dict[str, Any]:
    values = {key: line[key] for key in format.verdict.split() if key in line}
    if "why" in values:
        values["why"] = sorted(values["why"])  # its order is only that of the document's lines
    return values


def _reason(lines: list[dict[str, Any]]) -> str:
    """The first `error` or `mistake` that is a code. Some commands give a whole message there."""
    given = [line.get(key) for line in lines for key in ("error", "mistake")]
    return next((code for code in given if isinstance(code, str) and re.fullmatch(r"[\w-]+", code)), "")


def _codes(line: dict[str, Any]) -> Counter[str]:
    """`check` also lists findings under its released keys, and one that is in both lists counts once."""
    released = Counter(finding["code"] for key in ("errors", "warnings") for finding in line.get(key, ()))
    return released | Counter(finding["code"] for finding in line.get("findings", ()))


def _runs(commands: tuple[Command, ...], copies: dict[Path, Path]) -> Iterator[_Run]:
    """Runs each command, until one refuses the input."""
    for command in commands:
        run = _run(command, copies)
        yield run
        if run.status == BAD_INPUT:
            return


def _run(command: Command, copies: dict[Path, Path]) -> _Run:
    arguments = [
        read(copies[word.path]).strip() if isinstance(word, TextOf) else str(copies.get(word, word)) for word in command
    ]
    try:
        with _alarm():
            result = CliRunner().invoke(main, [*arguments, "--json"], input="", catch_exceptions=False)
        lines = [json.loads(line) for line in result.stdout.split("\n") if line]
    except _Hang:
        raise Crash(f"`clair {command[0]}` still ran after {PATIENCE} seconds") from None
    except Exception:
        raise Crash(traceback.format_exc()) from None
    if result.exit_code == 130:  # the command took the developer's Ctrl-C for its own
        raise KeyboardInterrupt
    return _Run(result.exit_code, lines, result.stderr)


@contextmanager
def _alarm() -> Iterator[None]:
    if not hasattr(signal, "setitimer"):  # Windows
        yield
        return

    def ring(*_: object) -> None:
        raise _Hang

    before = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, PATIENCE)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
