"""The one way in which findings reach the user of a command: standard error, `--json`, and the exit status."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import wraps
from typing import Any

import click

from clair_machine.base.json_values import Json
from clair_machine.base.phrases import counted
from clair_machine.cli import progress, terminal
from clair_machine.cli.options import Command
from clair_machine.seam.findings import Finding, Findings, Severity, abridged

_COLOURS = {Severity.ERROR: "red", Severity.WARNING: "yellow", Severity.NOTE: "cyan"}


def labelled(finding: Finding, stream: Any) -> str:
    """A finding after its severity, which is in colour if the stream has any."""
    return f"{terminal.styled(f'{finding.severity}:', _COLOURS[finding.severity], stream)} {finding}"


def warn(finding: Finding) -> None:
    """Shows a finding on standard error."""
    progress.give_way()
    sys.stdout.flush()
    sys.stderr.write(labelled(finding, sys.stderr) + "\n")


class Reporter:
    """Gathers the findings of a command that gives a verdict, and shows each as it comes."""

    def __init__(self, strict: bool) -> None:
        self.strict = strict
        self._file: str | None = None
        self._open: list[Findings] = []
        self._warnings = 0

    @contextmanager
    def about(self, file: str | None) -> Iterator[None]:
        """Keeps the findings of one input apart from those of the next. One that has no place is about `file`."""
        outer, found = self._file, Findings(warn)
        self._file = file
        self._open.append(found)
        try:
            with found:
                yield
        finally:
            self._file = outer
            self._open.pop()
            self._warnings += sum(finding.severity is Severity.WARNING for finding in found)

    @property
    def findings(self) -> list[Finding]:
        """Those that bear on the input at hand."""
        return [finding for found in self._open for finding in found]

    def json(self, data: Mapping[str, Json], more: Iterable[Finding] = ()) -> dict[str, Json]:
        """A verdict with the findings so far, and `more` that were not reported."""
        findings = abridged([*self.findings, *more])
        if not findings:
            return dict(data)
        listed = [finding.json(self._file) for finding in findings]
        if "findings" not in data:
            return {**data, "findings": listed}
        # An explanation was released with sentences under this key, and programs that read it must keep working.
        sentences = [f"{finding.severity}: {finding.brief}" for finding in findings]
        return {**data, "findings": [*data["findings"], *sentences], "coded_findings": listed}

    def status(self, status: int) -> int:
        """The exit status of a command whose own verdict has `status`."""
        if status == terminal.SUCCESS and self.strict and self._warnings:
            terminal.note(f"--strict fails on {counted(self._warnings, 'warning')}")
            return terminal.FAILURE
        return status


def verdict(command: Command) -> Command:
    """Adds `--strict`. The command gets a `reporter`, and gives the exit status of its own verdict."""

    @click.option("--strict", is_flag=True, help="Fail, with status 1, if there is a warning.")
    @wraps(command)
    def reported(strict: bool, **arguments: Any) -> None:
        reporter = Reporter(strict)
        given = arguments.get("given")
        with reporter.about(given.name if given else None):
            status = command(reporter=reporter, **arguments)
        sys.exit(reporter.status(status))

    return reported
