"""Traces computed by interpreting the Lean text."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from attrs import evolve

from clair_machine.base.errors import ClairError, LimitError, clipped
from clair_machine.base.json_values import Json, RawJson
from clair_machine.base.phrases import joined
from clair_machine.base.runs import DEFAULT_FUEL, Outcome
from clair_machine.conformance.lean.agreement import other_default_fuel, text_loop
from clair_machine.conformance.lean.formalization import Formalization
from clair_machine.conformance.lean.fuel import Run, TextLoop
from clair_machine.conformance.lean.interpreter.runtime import RunawayError, Value
from clair_machine.conformance.lean.spelling import json_of
from clair_machine.programs.language import TermLanguage
from clair_machine.programs.semantics import LEAN
from clair_machine.seam.findings import Code
from clair_machine.trace.records import Ending, Header, StepRecord, Trace
from clair_machine.trace.writing import write_trace

_OTHER_CONSTRUCTORS = Code("other-constructors", "The Lean text and this machine differ in their constructors.")
_OTHER_DEFAULT_FUEL = Code("other-default-fuel", "The Lean text has another default for the fuel.")

_MOST_RUNAWAYS = 3  # each takes seconds, and sources that loop would do so on term after term


class _TextLanguage(TermLanguage):
    """Writes the text's own values, which may hold constructors that this machine lacks."""

    def encode(self, term: Any) -> Json:
        return RawJson(json_of(term))


class Extraction:
    """Making one reports each way in which the text has moved away from this machine's terms and fuel."""

    def __init__(self, lean: Formalization) -> None:
        self._lean = lean
        self._loop: TextLoop | None = None
        self.default_fuel = DEFAULT_FUEL
        """What the text's `eval` gives a run."""
        self.departure: ClairError | None = None
        """Why the traces do not show what the text's `evalFuel` and `eval` do. It may be found at any trace."""
        if names := [f"`{clipped(m.constructor.full_name)}`" for m in lean.conversion.mismatches]:
            message = f"the Lean text and this machine differ in their constructors: {joined(names)}"
            _OTHER_CONSTRUCTORS.report(message, hint="`clair fuzz --lean DIR` says how")
        try:
            self._loop = loop = text_loop(lean)
            self.departure = loop.departure()
            if other := other_default_fuel(loop):
                self.default_fuel = loop.default_fuel() or 0
                _OTHER_DEFAULT_FUEL.report(
                    other.message, other.origin, "a program gets the text's fuel, and a trace keeps its own"
                )
        except ClairError as error:
            self.departure = ClairError(f"{error.message}\nso `evalFuel` and `eval` were not checked", error.origin)

    def write(self, headers: Iterable[Header], write: Callable[[str], object]) -> Iterator[ClairError | None]:
        """Writes a trace for each header, and after each yields the refusal that cut it short, or None."""
        lean, language, runaways = self._lean, _TextLanguage(LEAN), 0
        for header in headers:
            producer = lean.producer + ("; the text's own loop is not followed" if self.departure else "")
            try:
                term = header.term if isinstance(header.term, Value) else lean.conversion.value(header.term)
                run = Run(lean, term, header.fuel)
                trace = Trace(evolve(header, language=language, term=term, producer=producer), _records(run))
                refusal = write_trace(trace, write).error
            except ClairError as error:
                raise _in_trace(error, header) from None
            if isinstance(refusal, RunawayError) and (runaways := runaways + 1) == _MOST_RUNAWAYS:
                raise _in_trace(refusal, header, f"; after {runaways} such steps, the remaining terms are not tried")
            if self._loop and not (refusal or self.departure) and (found := self._loop.departure_on(run)):
                self.departure = _in_trace(found, header)
            yield refusal and _in_trace(refusal, header)


def _records(run: Run) -> Iterator[StepRecord | Ending]:
    try:
        for term in run:
            yield StepRecord(run.steps, None, None, term)
    except LimitError as error:
        yield Ending(Outcome.TOO_LARGE, run.steps, error=error)
    else:
        assert run.outcome is not None
        yield Ending(run.outcome, run.steps)


def _in_trace(error: ClairError, header: Header, more: str = "") -> ClairError:
    return type(error)(f"{error.message}\nin the trace `{clipped(header.name)}`{more}", error.origin, error.hint)
