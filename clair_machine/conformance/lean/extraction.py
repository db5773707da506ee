"""Traces computed by interpreting the Lean text."""

from collections.abc import Callable, Iterable, Iterator

from attrs import evolve

from clair_machine.conformance.lean.formalization import Formalization
from clair_machine.conformance.lean.runtime import RunawayError
from clair_machine.errors import ClairError, clipped
from clair_machine.trace.records import Header, Trace
from clair_machine.trace.writing import write_trace

_MOST_RUNAWAYS = 3  # each takes seconds, and sources that loop would do so on term after term


def extract(lean: Formalization, headers: Iterable[Header], write: Callable[[str], object]) -> Iterator[ClairError]:
    """Writes a trace for each header, and yields the refusals of those that a limit cut short."""
    runaways = 0
    for header in headers:
        trace = Trace(evolve(header, producer=lean.producer), lean.records(header.term, header.fuel))
        try:
            refusal = write_trace(trace, write).error
        except ClairError as error:
            raise _in_trace(error, header) from None
        if refusal:
            runaways += isinstance(refusal, RunawayError)
            if runaways == _MOST_RUNAWAYS:
                raise _in_trace(refusal, header, f"; after {runaways} such steps, the remaining terms are not tried")
            yield _in_trace(refusal, header)


def _in_trace(error: ClairError, header: Header, more: str = "") -> ClairError:
    return type(error)(f"{error.message}\nin the trace `{clipped(header.name)}`{more}", error.origin, error.hint)
