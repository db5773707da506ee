"""Canonical trace lines: equal runs give equal bytes."""

from collections.abc import Callable
from typing import Any

from clair_machine.base.errors import LimitError
from clair_machine.base.json_values import Json, json_text
from clair_machine.base.runs import Outcome
from clair_machine.seam.language import Language
from clair_machine.trace.records import FORMAT, Ending, Header, StepRecord, Trace


def json_line(**members: Json) -> str:
    """One canonical JSON object, without the members that are None."""
    return json_text({key: value for key, value in members.items() if value is not None}) + "\n"


def header_line(header: Header) -> str:
    language = header.language
    return json_line(
        format=FORMAT,
        name=header.name,
        semantics=language.name,
        fuel=header.fuel,
        world=language.world,
        producer=header.producer,
        term=language.encode(header.term),
    )


def record_line(language: Language[Any], record: StepRecord | Ending) -> str:
    term = None if record.term is None else language.encode(record.term)
    if isinstance(record, Ending):
        outcome = record.outcome.value
        return json_line(outcome=outcome, cause=record.cause, steps=record.steps, term=term, answer=record.answer)
    return json_line(step=record.number, rule=record.rule, context=record.context, term=term, change=record.change)


def write_trace(trace: Trace, write: Callable[[str], object]) -> Ending:
    """Writes line by line, and gives the ending. A term too large to write ends the trace there, as `too-large`."""
    write(header_line(trace.header))
    steps = 0
    while True:
        record = next(trace.records)
        try:
            line = record_line(trace.header.language, record)
        except LimitError as error:
            earlier = record.error if isinstance(record, Ending) else None
            record = Ending(Outcome.TOO_LARGE, steps, error=earlier if isinstance(earlier, LimitError) else error)
            line = record_line(trace.header.language, record)
        write(line)
        if isinstance(record, Ending):
            return record
        steps += 1
