"""The three kinds of line in a trace, and the trace of a run."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from attrs import field, frozen

from clair_machine.base.errors import ClairError, Origin, Source
from clair_machine.base.json_text import ShapeError
from clair_machine.base.json_values import Json
from clair_machine.base.runs import Outcome, Run
from clair_machine.seam.findings import Finding
from clair_machine.seam.language import Language, Program, fuel_for

FORMAT = "clair-trace/1"


@frozen
class Header:
    name: str
    language: Language[Any]
    fuel: int
    term: Any
    producer: Any = None
    """Who computed the trace, when this machine did not: a string, or whatever JSON another tool put there."""
    findings: tuple[Finding, ...] = field(default=(), eq=False)
    """The keys of its line that were passed over. Steps and endings have theirs too."""
    line: int | None = field(default=None, eq=False)
    """Where it stands in its file, if it was read."""

    @classmethod
    def of(cls, program: Program, fuel: int | None) -> "Header":
        """The header of a program's run. It holds all that a replay needs, so this may ask the user questions."""
        fuel = fuel_for(program.language, fuel)
        term, language, *_ = program.language.repeatable(program, fuel)
        return cls(program.name, language, fuel, term)

    @property
    def program(self) -> Program:
        return Program(self.term, self.language, self.name)


class StoredTerm(NamedTuple):
    """The `term` of a line that was read. It is decoded only if comparing it as JSON does not settle the matter."""

    source: Source
    line: dict[str, Any]
    language: Language[Any]

    def decoded(self) -> Any:
        try:
            return self.language.decode(self.line, "term")
        except ShapeError as error:
            raise error.placed(self.source, self.line) from None
        except ClairError as error:
            error.origin = error.origin or Origin(self.source, 0)
            raise


class StepRecord(NamedTuple):
    """A step. Other producers may leave out the rule and the context; a compact trace leaves out the term."""

    number: int
    rule: str | None
    context: tuple[str, ...] | None
    after: Any
    """The state after the step, or its `StoredTerm`, or None."""
    findings: tuple[Finding, ...] = ()
    change: Json = None
    """What the step changed, in a language that records this in place of its states."""

    @property
    def term(self) -> Any:
        return self.after.decoded() if isinstance(self.after, StoredTerm) else self.after

    def has_term(self, term: Any) -> bool:
        after = self.after
        return (type(after) is StoredTerm and after.language.encodes(after.line, "term", term)) or self.term == term


class Ending(NamedTuple):
    outcome: Outcome
    steps: int
    term: Any = None
    """The final term, in a compact trace."""
    cause: str | None = None
    error: ClairError | None = None
    """The refusal or the run-time error in full, when the run happened here. It is not written."""
    findings: tuple[Finding, ...] = ()
    answer: Json = None
    """The result, in a language that records changes."""


class Trace(NamedTuple):
    header: Header
    records: Iterator[StepRecord | Ending]
    """The steps and then one ending. They can be read once."""


def record(header: Header, *, compact: bool = False, engine: str | None = None) -> Trace:
    """The trace of the run that `header` describes, computed as it is read."""
    run = header.language.start(header.term, header.fuel, engine, detailed=not compact)
    return Trace(header, records_of(header.language, run, lambda: not compact))


def records_of(language: Language[Any], run: Run[Any], in_full: Callable[[], bool]) -> Iterator[StepRecord | Ending]:
    """Each step holds its state or its change if `in_full` says so. The ending holds what they leave unsaid."""
    full, records_changes = in_full(), language.traits.records_changes
    for rule in run:
        if (full := in_full()) and records_changes:
            yield StepRecord(run.steps, rule, run.context(), None, change=language.change(run.latest))
        else:
            yield StepRecord(run.steps, rule, run.context(), run.term() if full else None)
    result = run.finish()
    ending = Ending(result.outcome, result.steps, None, result.cause, result.error)
    if result.outcome is Outcome.TOO_LARGE:  # its last state is never compared
        yield ending
    elif records_changes:
        yield ending._replace(answer=language.answer(result))
    else:
        yield ending if full else ending._replace(term=result.term)
