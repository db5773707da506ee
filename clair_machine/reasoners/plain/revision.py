"""Runs a program again with other answers, and tells what changes."""

from collections.abc import Sequence

from clair_machine.base.errors import ClairError, clipped, printable
from clair_machine.base.runs import Outcome
from clair_machine.reasoners.plain.answers import Answers, canonical_key, fitted
from clair_machine.reasoners.plain.display import interval_text, value_word
from clair_machine.reasoners.plain.states import State, begin, intervals_at
from clair_machine.reasoners.plain.values import Value, printed, typed
from clair_machine.seam.findings import Code
from clair_machine.seam.history import HistoryRun
from clair_machine.seam.subject import Report

_UNUSED_CHANGE = Code("unused-change", "`revise` changes an input that the run never asks for.")


def revised(start: State, fuel: int, retracted: Sequence[str], settings: Sequence[str]) -> Report:
    """`--set` gives an input another answer, and `--retract` makes it unknown."""
    knowledge, answers = start.program.knowledge, start.program.answers
    changes: dict[str, Value] = {}
    for setting in [*settings, *(f"{key}=unknown" for key in retracted)]:
        key, equals, text = setting.rpartition("=")
        if not equals:
            raise ClairError(f"`{clipped(setting)}` gives no answer", hint="write NAME=ANSWER, as in fever=no")
        node = knowledge.named(canonical_key(key))
        if node.kind != "input":
            raise ClairError(f"`{clipped(key)}` is a hypothesis, which its premises decide", hint="revise an input")
        if node.text in changes:
            raise ClairError(f"`{clipped(key)}` is changed twice")
        changes[node.text] = fitted(typed(text, node.uses), node)
    if answers.console is None:  # an answer that only the revision gives was unknown before, and is not missing
        answers = Answers({**dict.fromkeys(changes), **answers.given})
        start = begin(knowledge, answers)
    before = _finished(start, fuel)
    again = Answers({**answers.given, **answers.used, **changes}, answers.console)
    after = _finished(begin(knowledge, again), fuel)
    changed = []
    for name, node in knowledge.hypotheses.items():
        old, new = ((value_word(node, at), at.interval(node)) for at in map(intervals_at, (before, after)))
        if old != new:
            changed.append((name, old, new))
    lines = [f"{name}: {a[0]} {interval_text(*a[1])} → {b[0]} {interval_text(*b[1])}" for name, a, b in changed]
    outputs = [[printed(event.value) for event in state.past if event.rule == "print"] for state in (before, after)]
    if outputs[0] != outputs[1]:
        lines.append(f"printed: {' | '.join(outputs[0]) or 'nothing'} → {' | '.join(outputs[1]) or 'nothing'}")
    unused = [f"{key} is never asked for, so its answer is not used" for key in changes if key not in again.used]
    for line in unused:
        _UNUSED_CHANGE.report(printable(line))
    data = {
        "changed": [{"name": name, "before": old[0], "after": new[0]} for name, old, new in changed],
        "before": outputs[0],
        "after": outputs[1],
    }
    return Report((lines or ["nothing changes"]) + unused, data)


def _finished(start: State, fuel: int) -> State:
    result = HistoryRun(start, fuel).finish()
    if result.outcome is not Outcome.VALUE:
        raise result.error or ClairError("the run is out of fuel", hint="allow more steps with --fuel N")
    return result.term
