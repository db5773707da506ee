"""`clair view`: writes a page with the steps, the conclusions and the findings of any input."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import click
from attrs import evolve

from clair_machine.base.errors import ClairError
from clair_machine.base.files import STANDARD_STREAM, file_at, name_of, writing
from clair_machine.cli import asking, inputs, options, stepping, terminal
from clair_machine.cli.repeating import RepeatableCommand, options_to_repeat
from clair_machine.seam.findings import Finding, passing_on
from clair_machine.seam.subject import Subject
from clair_machine.teach.explorer.building import explorer_page
from clair_machine.teach.page.building import Page, Side
from clair_machine.teach.page.conclusions import conclusions_part
from clair_machine.teach.page.file_names import FileNames
from clair_machine.teach.page.shell import findings_json, page_html
from clair_machine.teach.strides import Pace
from clair_machine.trace.records import Trace

_ONLY_FOR_THE_PAGE = ("-e", "--output", "--strategy", "--calls", "--over", "--only", "--expand")


class _Opened(NamedTuple):
    """An input, which has been read."""

    given: inputs.Input
    subject: Subject

    def command(self, name: str, names: FileNames) -> list[str]:
        """Another command on the same input. A trace brings its own settings."""
        file = names.short(self.given.name) if file_at(self.given.file) else "FILE"
        repeated = [] if self.subject.traces else options_to_repeat(_ONLY_FOR_THE_PAGE)
        return ["clair", name, file, *repeated]


@click.command("view", cls=RepeatableCommand)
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

    The page also lists the conclusions, each with why it holds or does not, and repeats every warning. With OTHER, it
    shows the two runs side by side, where they diverge. A trace brings its own fuel and semantics. A saved graph has
    only the list. For a belief document or a panel, you can also retract beliefs to see what falls.

    \b
    Examples:
      clair view examples/let-undercut.clair -o undercut.html
      clair view examples/benefits.ar -o benefits.html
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
    with passing_on() as findings:
        opened = [_open(each, fuel, block, is_paired=other is not None) for each in both]
        names = FileNames(path for each in opened for path in (each.given.name, *map(name_of, each.subject.files)))
        sides = [_side(each, names, fuel, showing, strategy, is_paired=other is not None) for each in opened]
        steps = Page(list(filter(None, sides)), showing.pace, expand=showing.expand) if all(sides) else None
        text = _page(opened, names, steps, block, findings)
    with writing(output) as stream:
        stream.write(text)
    if steps and steps.refusal:
        terminal.complain(steps.refusal)
        sys.exit(terminal.BAD_INPUT)


def _open(given: inputs.Input, fuel: int | None, block: int | None, *, is_paired: bool) -> _Opened:
    given = evolve(given, reading=given.reading._replace(as_recorded=True))
    subject = given.subject(fuel, block)
    asking.refuse_unsuited(subject, given, *(["a second file"] if is_paired else []))
    inputs.protect_inputs(subject.files)
    return _Opened(given, subject)


def _page(
    opened: Sequence[_Opened], names: FileNames, steps: Page | None, block: int | None, findings: Iterable[Finding]
) -> str:
    """The findings are read last, since asking the subject may add to them."""
    first = opened[0]
    file = first.given.name if len(opened) == 1 else None
    title = steps.title if steps else names.short(first.given.name)
    if block is not None:
        title += f", block {block}"
    beliefs = first.subject.what_if()
    if beliefs:
        return explorer_page(title, beliefs, first.command("revise", names), findings_json(findings, names, file))
    parts = [steps.part()] if steps else []
    if steps is None or steps.is_one_finished_run:
        conclusions = conclusions_part(first.subject, names, first.command("explain", names))
        if conclusions:
            parts.insert(0, conclusions)
    if not parts:
        raise ClairError(f"there is nothing to show of {first.given.name}, which has no steps and no conclusions")
    return page_html(title, parts, findings_json(findings, names, file))


def _side(
    opened: _Opened,
    names: FileNames,
    fuel: int | None,
    showing: stepping.Showing,
    strategies: tuple[str, ...],
    *,
    is_paired: bool,
) -> Side | None:
    """The steps that the subject offers, if it has any."""
    given, subject = opened
    label, repl = names.short(given.name), opened.command("repl", names)
    if subject.traces:
        if strategies:
            raise ClairError(f"{given.name} is a trace, whose steps are given", hint="--strategy needs a program")
        return Side(label, _checked(subject.traces, showing), repls=[repl])
    if subject.program is None:
        return None
    chosen = list(dict.fromkeys(strategies))
    first, *others = [stepping.under(subject.program, name) for name in chosen] or [subject.program]
    for each in (first, *others):
        showing.check(each.language)
    repls = [[*repl, "--strategy", name] for name in chosen] or [repl]
    return Side.running(label, first, fuel, *others, whole=is_paired)._replace(repls=repls)


def _checked(traces: Iterator[Trace], showing: stepping.Showing) -> Iterator[Trace]:
    for trace in traces:
        showing.check(trace.header.language)
        yield trace
