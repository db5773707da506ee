"""How much of a trace was there to be compared."""

from collections import Counter, deque
from collections.abc import Iterator
from pathlib import Path

from clair_machine.base.errors import clipped
from clair_machine.base.files import name_of
from clair_machine.base.phrases import listed
from clair_machine.base.runs import Outcome
from clair_machine.seam.findings import Code, Finding, Findings, place_in
from clair_machine.trace.reading import read_traces
from clair_machine.trace.records import Ending, StepRecord, Trace

_OTHER_SETTINGS = Code("other-settings", "Two traces have different semantics or worlds.", fails_goldens=True)
_NOTHING_SHARED = Code("nothing-shared", "One trace has only terms, and the other only rule names.", fails_goldens=True)

_TERMS, _RULES, _CONTEXTS = _PARTS = ("terms", "rule names", "contexts")


class Watch:
    """Passes a trace on as `trace`, and remembers what it held as far as it has been read."""

    def __init__(self, original: Trace, file: str, heard: Findings) -> None:
        self.place = place_in(file, original.header.line or 0)
        self.heard = heard
        """Collects the findings of the program in the trace."""
        self.trace = Trace(original.header, self._passed(original.records))
        self._step = StepRecord(0, None, None, original.header.term)
        self._ending: Ending | None = None
        self._absent: Counter[str] = Counter()
        self._unread = {finding.message: finding for finding in original.header.findings}

    def _passed(self, records: Iterator[StepRecord | Ending]) -> Iterator[StepRecord | Ending]:
        for record in records:
            for finding in record.findings:
                self._unread.setdefault(finding.message, finding)
            if isinstance(record, Ending):
                self._ending = record
            else:
                self._step = record
                if record.after is None and record.change is None:
                    self._absent[_TERMS] += 1
                if record.rule is None:
                    self._absent[_RULES] += 1
                if record.context is None:
                    self._absent[_CONTEXTS] += 1
            yield record

    def ending(self) -> Ending:
        """Reads the rest. The ending holds the final term, if the trace does."""
        deque(self.trace.records, maxlen=0)
        assert self._ending
        return self._ending._replace(term=self._step.term) if self._ending.term is None else self._ending

    def ended_as(self, outcome: Outcome) -> bool:
        return self._ending is not None and self._ending.outcome is outcome

    def lacks(self, part: str) -> bool:
        """Whether it has steps, and none of them has this part."""
        return 0 < self._absent[part] == self._step.number

    def has_all(self, part: str) -> bool:
        return not self._absent[part]

    @property
    def is_compact(self) -> bool:
        """Whether none of the steps has a term, as is so if there are none."""
        return self._absent[_TERMS] == self._step.number

    @property
    def has_final_term(self) -> bool:
        """Whether it holds its result: the final term, or the answer."""
        ending = self._ending
        return ending is not None and not (ending.term is None and ending.answer is None and self._step.after is None)

    @property
    def lacks_cause(self) -> bool:
        return self._ending is not None and self._ending.outcome is Outcome.ERROR and self._ending.cause is None

    def findings(self) -> list[Finding]:
        """One for each unknown or repeated key, at the first line that has it."""
        return list(self._unread.values())

    def findings_of_program(self) -> list[Finding]:
        """They are placed at the header, since the program has no file of its own."""
        return [finding._replace(origin=self.place) for finding in self.heard]


def watched(path: str | Path) -> Iterator[Watch]:
    """The traces of a file. Each must be used before the next is asked for."""
    traces, file = read_traces(path), name_of(path)
    while True:
        with Findings() as heard:
            trace = next(traces, None)
        if trace is None:
            return
        yield Watch(trace, file, heard)


def shortfalls(*sides: Watch) -> tuple[str, ...]:
    """What a summary says of traces that agree, where less than everything was compared. Each follows a count."""
    told = []
    records_changes = any(side.trace.header.language.traits.records_changes for side in sides)
    content, result = ("changes", "the answer") if records_changes else (_TERMS, "the final term")
    cut_short = any(side.ended_as(Outcome.TOO_LARGE) for side in sides)
    missing = [part for part in _PARTS if any(side.lacks(part) for side in sides)]
    compared = [part for part in _PARTS if part not in missing]
    if _TERMS in missing and not cut_short and all(side.has_final_term for side in sides):
        compared.append(result)
        missing[0] = "the terms of the steps"
    if records_changes and not cut_short and not all(side.has_final_term for side in sides):
        missing.append(result)
    if missing:
        by = listed(compared or ["length and outcome"], "and")
        told.append(f"{{trace was|traces were}} compared by {by}, but not by {listed(missing)}")
    if patchy := [part for part in _PARTS if part in compared and not all(side.has_all(part) for side in sides)]:
        told.append(f"{{trace has|traces have}} steps whose {listed(patchy)} are absent, and were not compared")
    if any(side.lacks_cause for side in sides):
        told.append("{trace ends|traces end} in an error whose cause is absent, and was not compared")
    if cut_short:
        told.append("{trace ends|traces end} as too-large, and could be checked only as far as {it goes|they go}")
    return tuple(sentence.replace(_TERMS, content) for sentence in told)


def findings_of_pair(first: Watch, second: Watch) -> Iterator[Finding]:
    """What makes the agreement of two recorded traces mean less than it seems to."""
    name = clipped(first.trace.header.name)
    left, right = first.trace.header.language, second.trace.header.language
    hint = "record both sides with the same semantics and world"
    if left.name != right.name:
        yield _OTHER_SETTINGS.finding(f"in `{name}`, the semantics are {left.name} and {right.name}", first.place, hint)
    elif (left.world or {}) != (right.world or {}):
        yield _OTHER_SETTINGS.finding(f"in `{name}`, the worlds differ", first.place, hint)
    if all(first.lacks(part) or second.lacks(part) for part in (_TERMS, _RULES)):
        message = f"`{name}` has only terms on one side, and only rule names on the other"
        yield _NOTHING_SHARED.finding(message, first.place, "record one side in full, so that steps can be compared")
