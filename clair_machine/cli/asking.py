"""What `check`, `explain`, `revise` and `view` share: opening a `Subject`, and delivering what it answers."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import click
from click.core import ParameterSource

from clair_machine.base.errors import ClairError, Source, printable
from clair_machine.base.files import STANDARD_STREAM, from_system, source_from
from clair_machine.base.runs import Outcome
from clair_machine.cli import inputs, options, progress, terminal
from clair_machine.seam.subject import NoVerdict, Subject

_ALWAYS_SUITED = ("--json", "--dot", "--strict", "--output", "-e", "--set", "--retract")


def _node(_context: click.Context, _option: click.Parameter, name: str | None) -> Source | None:
    return None if name is None else source_from(from_system(name), "--node")


def _file_to_save(_context: click.Context, _option: click.Parameter, path: str | None) -> str | None:
    if path == STANDARD_STREAM:
        raise click.UsageError("--save needs the name of a file.")
    return path


node = click.option("--node", metavar="NAME", callback=_node, help="Take this node for the result.")
saving = click.option(
    "--save",
    "save_to",
    metavar="OUT",
    callback=_file_to_save,
    help="Also write the graph, or a revised document, to this file.",
)


def refuse_unsuited(subject: Subject, given: inputs.Input, *more: str) -> None:
    """Refuses the first flag on the command line that means nothing to the subject, or the first of `more`."""
    context = click.get_current_context()
    flags = [
        option.opts[-1]
        for option in context.command.params
        if isinstance(option, click.Option)
        and context.get_parameter_source(option.name or "") is ParameterSource.COMMANDLINE
    ]
    for flag in (*flags, *(f"--{name}" for name in given.reading.flags), *more):
        is_suited = flag in subject.flags or f"{context.info_name} {flag}" in subject.flags
        if not (is_suited or flag in _ALWAYS_SUITED or flag.startswith("--max-")):
            raise ClairError(f"{flag} does not suit {subject.noun}")


@contextmanager
def about(given: inputs.Input, fuel: int | None, block: int | None, save_to: str | None) -> Iterator[Subject]:
    """Opens the input. A run that gives no verdict fails as it does in `clair run`."""
    try:
        with progress.showing_progress():
            if save_to:
                inputs.protect(save_to, flag="--save")
            subject = given.subject(fuel, block)
            refuse_unsuited(subject, given)
            inputs.protect_inputs(subject.files)
            yield subject
    except NoVerdict as error:
        if error.outcome is Outcome.OUT_OF_FUEL:
            error.hint = "allow more steps with --fuel N"
        elif error.made and not error.hint:
            error.hint = f"choose a belief that it made on the way, with --node: {error.made}"
        if error.outcome is Outcome.VALUE:
            raise
        terminal.complain(error)
        sys.exit(options.status_of(error.outcome))


def as_document(lines: Iterable[str]) -> Iterable[str]:
    """A pipe gets the text as it is. A terminal gets nothing that could steer it."""
    return (printable(line.expandtabs()) for line in lines) if sys.stdout.isatty() else lines


def deliver(lines: Iterable[str], subject: Subject, save_to: str | None) -> None:
    """Nothing is printed unless all can be, and the subject has been saved."""
    text = terminal.whole(lines)
    if save_to:
        subject.save(save_to)
    progress.give_way()
    sys.stdout.write(text)
