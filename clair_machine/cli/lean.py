"""`clair lean`: the commands that read or write Lean text."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import wraps
from textwrap import indent
from typing import TYPE_CHECKING, Any, NamedTuple

import click
from attrs import evolve

from clair_machine.base.errors import ClairError, Source, clipped
from clair_machine.base.files import STANDARD_STREAM, is_one_of, name_for, name_of, writing
from clair_machine.base.json_values import json_text
from clair_machine.base.runs import DEFAULT_FUEL
from clair_machine.cli import inputs, options, terminal
from clair_machine.cli.options import count
from clair_machine.cli.progress import Progress
from clair_machine.cli.terminal import BAD_INPUT, complain
from clair_machine.programs.language import TermLanguage, behind_seam
from clair_machine.programs.semantics import LEAN
from clair_machine.seam.findings import Code
from clair_machine.seam.options import Options
from clair_machine.trace.folders import trace_files
from clair_machine.trace.records import Header

if TYPE_CHECKING:
    from clair_machine.conformance.lean.formalization import Formalization

_SAME_FOLDER = Code("same-folder", "`lean diff` was given one folder twice.")
_NOT_COMPARED = Code("not-compared", "`lean diff` could not compare all that it was asked to.")

_FRAMES_FOR_SOURCE_TEXT, _FRAMES_FOR_CALLS = 3_000, 2**30
_TERMS = 10_000


@click.group("lean")
def command() -> None:
    """Get traces from CLAIR's Lean sources, or compare two versions of them.

    \b
    Example:
      clair lean extract ~/clair examples/*.clair | clair conform -
    """


@contextmanager
def _reading_lean() -> Iterator[None]:
    """Raises the recursion limit until the command ends, since the interpreter recurses: a little while it reads.

    It calls from Python straight to Python, which uses no C stack, and it bounds its own depth.
    """
    before = sys.getrecursionlimit()
    click.get_current_context().call_on_close(lambda: sys.setrecursionlimit(before))
    sys.setrecursionlimit(max(before, _FRAMES_FOR_SOURCE_TEXT))
    yield
    sys.setrecursionlimit(_FRAMES_FOR_CALLS)


def loaded(directory: str) -> "Formalization":
    """Reads the Lean sources, and leaves room for their calls until the command ends."""
    from clair_machine.conformance.lean.formalization import load

    with _reading_lean():
        return load(directory)


def differs_outright(lean: "Formalization", seed: int, as_json: bool) -> bool:
    """For `fuzz --lean`: prints how the text's constructors and loop differ from this machine's, if they do."""
    from clair_machine.conformance.lean.agreement import differences_from_machine

    found = differences_from_machine(lean, seed)
    if found and as_json:
        print(json_text({"ok": False, "terms": 0, "counterexample": None, "differences": found}))
    elif found:
        print(terminal.styled("the Lean text differs, before any step is compared", "red"))
        print(indent("\n".join(found), "  "))
        terminal.note("hint: `clair lean diff OLD NEW` compares the steps of two Lean texts")
    return bool(found)


class _Terms(NamedTuple):
    """TERMS and `--fuel`, not yet read."""

    sources: list[inputs.Input]
    fuel: int | None

    def headers(self, lean: "Formalization | None" = None, default_fuel: int = DEFAULT_FUEL) -> list[Header]:
        """With `lean`, JSON may use the constructors of that text."""
        headers = [header for given in self.sources for header in _headers_in(given, lean, default_fuel)]
        return [header if self.fuel is None else evolve(header, fuel=self.fuel) for header in headers]


def _headers_in(given: inputs.Input, lean: "Formalization | None", fuel: int) -> list[Header]:
    source = given.source()
    traces = given.traces(source)
    try:
        headers = [t.header for t in traces] if traces else [Header.of(behind_seam(given.term_program(source)), fuel)]
    except ClairError:
        if not (lean and lean.conversion.mismatches and (traces or _is_json_term(given, source))):
            raise
        from clair_machine.conformance.lean.foreign_terms import read_headers, read_term

        name = name_for(given.file or STANDARD_STREAM)
        headers = (
            read_headers(source, lean) if traces else [Header(name, TermLanguage(LEAN), fuel, read_term(source, lean))]
        )
    for header in headers:
        if header.language.name != LEAN.name:
            subject = f"{name_of(source.name)}: `{clipped(header.name)}`"
            raise ClairError(f"{subject} uses the {header.language.name} semantics, which the Lean sources lack")
    return headers


def _is_json_term(given: inputs.Input, source: Source) -> bool:
    looks_so = source.text.lstrip().startswith("{") or source.name.lower().endswith(".json")
    return given.language().name == LEAN.name and (given.reading.syntax or ("json" if looks_so else "")) == "json"


def _terms(command: options.Command) -> options.Command:
    """Adds TERMS and what goes with them. The command gets `terms`, and must read them all before it writes."""

    @click.argument("paths", metavar="TERMS...", nargs=-1)
    @click.option("-e", "texts", metavar="TEXT", multiple=True, help="A program itself. It may be repeated.")
    @options.output
    @click.option(
        "--fuel",
        type=count(0),
        metavar="N",
        help=f"Take at most N steps (default: a trace's own fuel, or {DEFAULT_FUEL}).",
    )
    @inputs.reading
    @options.limits
    @wraps(command)
    def with_terms(
        paths: tuple[str, ...], texts: tuple[str, ...], fuel: int | None, reading: Options, **arguments: Any
    ) -> Any:
        sources = [inputs.Input(str(path), None, reading) for path in trace_files(paths)]
        sources += [inputs.Input(None, text, reading) for text in texts]
        if not sources:
            raise click.UsageError("Give TERMS: programs, trace files, - for standard input, or -e TEXT.")
        for given in sources:
            given.protect_from(arguments["output"])
        return command(terms=_Terms(sources, fuel), **arguments)

    return with_terms


@command.command("extract")
@click.argument("directory", metavar="DIR")
@_terms
def extract(directory: str, terms: _Terms, output: str) -> None:
    """Compute traces by interpreting the Lean text in DIR. No Lean toolchain is needed.

    DIR is a copy of the formalization, or its folder formal/lean or formal/lean/CLAIR. TERMS are programs, or trace
    files whose start terms, names and fuel are taken. A folder stands for its .jsonl files. A JSON term may use any
    constructor that the Lean text declares.

    \b
    Example:
      clair lean extract ~/clair examples/*.clair -o lean.trace.jsonl
    """
    from clair_machine.conformance.lean.extraction import Extraction

    lean, cut_short = loaded(directory), False
    if is_one_of(output, lean.files):
        raise ClairError(f"{name_of(output)} is a Lean source, and would be lost", hint="name another file after -o")
    extraction = Extraction(lean)
    headers = terms.headers(lean, extraction.default_fuel)
    with writing(output) as stream, Progress("traces", len(headers), stream) as progress:
        for refusal in extraction.write(headers, stream.write):
            if refusal:
                progress.give_way()
                complain(refusal)
                cut_short = True
            progress.advance()
    if extraction.departure:
        sys.stdout.flush()
        complain(extraction.departure)
    if cut_short or extraction.departure:
        sys.exit(BAD_INPUT)


@command.command("diff")
@click.argument("old")
@click.argument("new")
@click.option("--seed", type=int, metavar="N", help="Repeat the run that had this seed (default: a new one).")
@click.option("--terms", type=count(1), default=_TERMS, metavar="N", help=f"Try N terms (default {_TERMS:,}).")
@options.as_json
@options.limits
def diff(old: str, new: str, seed: int | None, terms: int, as_json: bool) -> None:
    """Find out whether an edit to the Lean text changed the semantics.

    OLD and NEW are two copies of the formalization. Both are run on generated terms. The status is 0 if no difference
    is found, and 1 if one is: then the smallest term for each change is shown, with the old and the new step.

    \b
    Example:
      git worktree add /tmp/old main && clair lean diff /tmp/old . --seed 1
    """
    from clair_machine.conformance.lean.diff import reporting
    from clair_machine.conformance.lean.diff.comparing import compare
    from clair_machine.conformance.lean.diff.sides import Side

    seed = int.from_bytes(os.urandom(3)) if seed is None else seed
    with _reading_lean():
        before, after = Side(old), Side(new)
    if before.lean.package.samefile(after.lean.package):
        _SAME_FOLDER.report("OLD and NEW are the same folder")
    with Progress("terms", terms) as progress:
        comparison = compare(before, after, seed, terms, progress.advance)
    if as_json:
        print(json_text(reporting.as_json(comparison, seed)))
    else:
        print(terminal.styled(reporting.headline(comparison, seed), "red" if comparison.changes else "green"))
        for change in comparison.changes:
            print(f"\n{reporting.account(change)}")
    for caveat in reporting.caveats(comparison, terms):
        _NOT_COMPARED.report(caveat)
    sys.exit(terminal.FAILURE if comparison.changes else terminal.SUCCESS)


@command.command("driver")
@_terms
def driver(terms: _Terms, output: str) -> None:
    """Write a Lean 4 program that prints traces, for you to run in the Lean project. We have not compiled it.

    TERMS are programs, or trace files whose start terms, names and fuel are taken. A folder stands for its .jsonl
    files.

    \b
    Example:
      clair lean driver examples/*.clair -o Driver.lean
    """
    from clair_machine.conformance.lean.driver import write_driver

    headers = terms.headers()
    with writing(output) as stream:
        write_driver(headers, stream.write)
