"""`clair view`: writes a page that steps through runs or explores beliefs."""

import sys
from collections.abc import Iterator
from pathlib import PurePath

import click

from clair_machine.base.errors import ClairError, Source
from clair_machine.base.files import STANDARD_STREAM, writing
from clair_machine.cli import asking, inputs, options, stepping, terminal
from clair_machine.cli.language_flags import LanguageCommand
from clair_machine.seam.signs import is_trace
from clair_machine.teach.explorer.building import explorer_page
from clair_machine.teach.page.building import Page, Side
from clair_machine.teach.strides import Pace
from clair_machine.trace.records import Trace


@click.command("view", cls=LanguageCommand)
@inputs.program_input
@click.argument("other", required=False)
@options.output
@options.fuel
@stepping.showing
@stepping.strategy("Repeat it to choose among them on the page.", multiple=True)
@options.block
@options.limits
def command(
    given: inputs.Input,
    other: str | None,
    output: str,
    fuel: int | None,
    showing: stepping.Showing,
    strategy: tuple[str, ...],
    block: int | None,
) -> None:
    """Write a page that steps through a program or a trace, in any browser and offline.

    With OTHER, it shows the two side by side, where they diverge. A trace brings its own fuel and semantics. For a
    belief document or a panel, the page lets you search the beliefs, and retract some to see what falls.

    \b
    Examples:
      clair view examples/let-undercut.clair -o undercut.html
      clair view examples/church.clair --strategy value --strategy normal -o church.html
      clair view ours.jsonl theirs.jsonl -o divergence.html
    """
    if given.file == other == STANDARD_STREAM:
        raise click.UsageError("Only one of FILE and OTHER can be standard input.")
    if given.given and output == STANDARD_STREAM and sys.stdout.isatty():
        raise click.UsageError("Name a file for the page, with -o OUT.html.")
    if other is not None and (strategy or showing.pace != Pace()):
        raise click.UsageError(
            "Two files are compared step by step, so --strategy, --calls, --over and --only take one."
        )
    both = [given] if other is None else [given, inputs.Input(other, None, given.reading)]
    for each in both:
        each.protect_from(output)
    source = given.source()
    if not is_trace(source.text):
        subject = given.subject(source, fuel, block)
        asking.refuse_unsuited(subject, given, *([] if other is None else ["a second file"]))
        inputs.protect_inputs(subject.files)
        if beliefs := subject.what_if():
            title = PurePath(source.name).name  # a page gets passed around, so it names no folder
            revising = ["clair", "revise", "FILE" if given.file in (None, "-") else title]
            if block is not None:
                title, revising = f"{title}, block {block}", [*revising, "--block", str(block)]
            text = explorer_page(title, beliefs, revising)
            with writing(output) as stream:
                stream.write(text)
            return
    elif block is not None:
        raise ClairError("--block does not suit a trace")
    sources = [source, *(each.source() for each in both[1:])]
    sides = [
        _side(*each, fuel, showing, strategy, paired=other is not None) for each in zip(both, sources, strict=True)
    ]
    # A page gets passed around, so it names the folders only where nothing else tells its files apart.
    short = [side._replace(label=PurePath(side.label).name) for side in sides]
    page = Page(
        short if len({side.label for side in short}) == len(sides) else sides, showing.pace, expand=showing.expand
    )
    with writing(output) as stream:
        stream.write(page.html())
    if page.refusal:
        terminal.complain(page.refusal)
        sys.exit(terminal.BAD_INPUT)


def _side(
    given: inputs.Input,
    source: Source,
    fuel: int | None,
    showing: stepping.Showing,
    strategies: tuple[str, ...],
    *,
    paired: bool,
) -> Side:
    if traces := given.traces(source):
        if strategies:
            raise ClairError(f"{source.name} is a trace, whose steps are given", hint="--strategy needs a program")
        return Side(source.name, _checked(traces, showing))
    program = given.program(source)
    first, *others = [stepping.under(program, name) for name in dict.fromkeys(strategies)] or [program]
    for each in (first, *others):
        showing.check(each.language)
    return Side.running(source.name, first, fuel, *others, whole=paired)


def _checked(traces: Iterator[Trace], showing: stepping.Showing) -> Iterator[Trace]:
    for trace in traces:
        showing.check(trace.header.language)
        yield trace
