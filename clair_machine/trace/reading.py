"""Reads trace files tolerantly, and refuses those that are cut short or misnumbered."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from clair_machine.base.errors import ClairError, Origin, Source, clipped, did_you_mean
from clair_machine.base.files import DEFAULT_NAME, name_of, read_lines, source_from
from clair_machine.base.json_leaves import decode_leaf
from clair_machine.base.json_text import ShapeError, described, load_json
from clair_machine.base.numbers import brief_text
from clair_machine.base.runs import Outcome
from clair_machine.seam import table
from clair_machine.seam.findings import Code, Finding, place_in, report
from clair_machine.seam.language import Language
from clair_machine.seam.signs import is_trace
from clair_machine.trace.conflicts import refuse_conflict
from clair_machine.trace.records import FORMAT, Ending, Header, StepRecord, StoredTerm, Trace
from clair_machine.trace.repeats import repeated_keys

_UNKNOWN_KEY = Code("unknown-key", "A trace has a key that the format lacks, and it is ignored.", fails_goldens=True)
_REPEATED_KEY = Code("repeated-key", "A key comes twice in one object of a trace.", fails_goldens=True)

_OUTCOMES = {outcome.value: outcome for outcome in Outcome}
_HEADER_KEYS = {"format", "name", "semantics", "fuel", "world", "producer", "term"}
_STEP_KEYS = {key: {"step", "rule", "context", key} for key in ("term", "change")}
_ENDING_KEYS = {key: {"outcome", "cause", "steps", key} for key in ("term", "answer")}
_OWN_KEY = "x-"  # begins a key that another producer added on purpose
_RESOLVE = "keep one side of it; if this is a golden, `clair golden --update` can record it again"
_Line = TypeVar("_Line", bound=Header | StepRecord | Ending)


def read_traces(path: str | Path) -> Iterator[Trace]:
    """The traces of a file, or of standard input for `-`. Each must be used before the next is asked for."""
    return traces_in(read_lines(path), name_of(path))


def traces_in(lines: Iterable[Source], name: str) -> Iterator[Trace]:
    remaining = iter(lines)
    found = False
    for source in remaining:
        found = True
        header = header_from(source)
        records = _records(header, source, remaining)
        yield Trace(header, records)
        deque(records, maxlen=0)
    if not found:
        raise ClairError(f"{name} holds no trace, so there is nothing to compare")


def traces_if_any(source: Source) -> Iterator[Trace] | None:
    """The traces in a whole text that was read already, or None if it is meant as a program.

    A key that is passed over is reported where it first comes. `read_traces` leaves that to its callers.
    """
    if not is_trace(source.text):
        return None
    lines = enumerate(re.finditer("^.*", source.text, re.MULTILINE), source.first_line)
    sources = (source_from(line[0], source.name, at) for at, line in lines if line[0].strip())
    return _reporting(traces_in(sources, source.name))


def _reporting(traces: Iterator[Trace]) -> Iterator[Trace]:
    told: set[str] = set()

    def reported(line: _Line) -> _Line:
        report(*(finding for finding in line.findings if finding.message not in told))
        told.update(finding.message for finding in line.findings)
        return line

    return (Trace(reported(header), map(reported, records)) for header, records in traces)


def _object(source: Source) -> dict[str, Any]:
    if not source.text.startswith("{"):
        refuse_conflict(source, _RESOLVE)
    line = load_json(source)
    if type(line) is not dict:
        raise ClairError(f"each line of a trace is a JSON object, but this is {described(line)}", Origin(source, 0))
    return line


def _optional(line: dict[str, Any], key: str, sort: type, default: Any = None) -> Any:
    return default if line.get(key) is None else decode_leaf(line, key, sort)


def _unread(source: Source, line: dict[str, Any], known: set[str]) -> tuple[Finding, ...]:
    """A finding for each key whose value is passed over."""
    repeated = repeated_keys(source.text, line)
    if not repeated and line.keys() <= known:
        return ()
    place, findings = place_in(source.name, source.first_line), []
    for key in line:
        if key not in known and not key.startswith(_OWN_KEY):
            hint = f"correct the spelling, or begin the key with `{_OWN_KEY}` if it is your own"
            findings.append(_UNKNOWN_KEY.finding(f"the key `{clipped(key)}` is unknown, and is ignored", place, hint))
    for key in repeated:
        message = f"the key `{clipped(key)}` comes twice, and only its last value is read"
        findings.append(_REPEATED_KEY.finding(message, place, "keep the value that is meant, and delete the other"))
    return tuple(findings)


def header_from(source: Source) -> Header:
    if not source.text.lstrip().startswith("{"):
        refuse_conflict(source, _RESOLVE)
        raise ClairError("this is not a trace", Origin(source, 0), "`clair trace FILE` makes one from a program")
    line = _object(source)
    try:
        if "format" not in line:
            raise ShapeError(None, "", f'expected the header of a trace, with "format":"{FORMAT}"')
        if line["format"] != FORMAT:
            raise ShapeError(
                line, "format", f'this version reads the format "{FORMAT}", not {described(line["format"])}'
            )
        if "term" not in line:
            raise ShapeError(None, "", 'this header has no "term" to start from')
        language = _language(line)
        name, fuel = (
            _optional(line, "name", str, DEFAULT_NAME),
            _optional(line, "fuel", int, language.traits.default_fuel),
        )
    except ShapeError as error:
        raise error.placed(source, line) from None
    term = StoredTerm(source, line, language).decoded()
    unread = _unread(source, line, _HEADER_KEYS)
    return Header(name, language, fuel, term, line.get("producer"), unread, source.first_line)


def _language(line: dict[str, Any]) -> Language[Any]:
    name = _optional(line, "semantics", str, table.DEFAULT)
    key = "semantics"
    try:
        language, key = table.language_named(name), "world"
        return language if line.get("world") is None else language.in_world(line["world"])
    except ClairError as error:
        raise ShapeError(line, key, error.message, error.hint) from None


def _records(header: Header, source: Source, lines: Iterator[Source]) -> Iterator[StepRecord | Ending]:
    steps = 0
    for source in lines:
        line = _object(source)
        if "format" in line:
            break
        try:
            if "step" not in line:
                yield _ending(header, source, line, steps)
                return
            steps += 1
            yield _step(header, source, line, steps)
        except ShapeError as error:
            raise error.placed(source, line) from None
    message = f"the trace `{clipped(header.name)}` is truncated: after {steps} steps it has no ending"
    raise ClairError(message, Origin(source, 0))


def _step(header: Header, source: Source, line: dict[str, Any], number: int) -> StepRecord:
    if (found := decode_leaf(line, "step", int)) != number:
        raise ShapeError(line, "step", f"this step is misnumbered: expected step {number}, not {brief_text(found)}")
    rule, context = _optional(line, "rule", str), line.get("context")
    if context is not None and (type(context) is not list or not {*map(type, context)} <= {str}):
        raise ShapeError(line, "context", "expected a list of the names of context rules")
    key = "change" if header.language.traits.records_changes else "term"
    content, unread = line.get(key), _unread(source, line, _STEP_KEYS[key])
    if content is None and rule is None:
        raise ShapeError(None, "", f'this step has neither "{key}" nor "rule", so there is nothing to compare')
    context = None if context is None else tuple(context)
    if content is None or key == "change":
        return StepRecord(number, rule, context, None, unread, content)
    return StepRecord(number, rule, context, StoredTerm(source, line, header.language), unread)


def _ending(header: Header, source: Source, line: dict[str, Any], steps: int) -> Ending:
    if "outcome" not in line:
        raise ShapeError(None, "", 'expected a step, with "step", or an ending, with "outcome"')
    word = decode_leaf(line, "outcome", str)
    if word not in _OUTCOMES:
        hint = did_you_mean(word, _OUTCOMES) or f"the outcomes are {', '.join(_OUTCOMES)}"
        raise ShapeError(line, "outcome", f"{described(word)} is not an outcome", hint)
    if (counted := _optional(line, "steps", int, steps)) != steps:
        raise ShapeError(line, "steps", f"the ending counts {brief_text(counted)} steps, but the trace has {steps}")
    key = "answer" if header.language.traits.records_changes else "term"
    cause, unread = _optional(line, "cause", str), _unread(source, line, _ENDING_KEYS[key])
    ending = Ending(_OUTCOMES[word], steps, None, cause, findings=unread)
    if line.get(key) is None or key == "answer":
        return ending._replace(answer=line.get(key))
    return ending._replace(term=StoredTerm(source, line, header.language).decoded())
