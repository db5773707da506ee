"""One trace as frames: its start, a frame for each step, and its end.

A trace need not come from this machine, nor be right. So a frame shows what was recorded. This machine's own step
adds the marks and the summary where it agrees, and a remark where it does not.
"""

from collections.abc import Iterator
from typing import Any

from attrs import evolve

from clair_machine.base.errors import ClairError, LimitError
from clair_machine.base.json_values import excerpt, first_difference
from clair_machine.base.runs import Outcome, Result, Step
from clair_machine.seam.endings import Account, account_of, headline
from clair_machine.seam.language import next_step
from clair_machine.seam.narration import rule_in_context
from clair_machine.seam.options import SCREENFUL, View
from clair_machine.teach.glossary import Glossary
from clair_machine.teach.loops import Loop
from clair_machine.teach.page.texts import JsonObject, Texts, view_for
from clair_machine.teach.strides import Pace, steps_from, strides
from clair_machine.trace.records import Ending, StepRecord, Trace

_ROOMY_STEPS = 500
_TIGHT_BUDGET = 50
"""After that many steps, states are folded to this size, or a long run of large ones would take minutes."""
BUDGETS = {"roomySteps": _ROOMY_STEPS, "roomy": SCREENFUL, "tight": _TIGHT_BUDGET}
"""The same, for the page to name."""
_LONGEST_CHANGE = 2000


class Frames:
    """Makes the frames of a trace while `trace`, which passes its records on, is being read."""

    def __init__(self, trace: Trace, texts: Texts, *, own: bool, loop: Loop | None = None) -> None:
        """`own` says that the trace is this machine's, of a program, and was not read from a file.

        `loop` is the one at which that run was cut short.
        """
        self.language = trace.header.language
        self.texts = texts
        self.own = own
        self.term: Any = trace.header.term
        """The latest state, if it is recorded or can be computed, and otherwise None."""
        self.computed = False
        """Whether that state is ours, and stands in for one that the trace leaves out."""
        self.refusal: ClairError | None = None
        """The limit that ended our own run."""
        self.confirmed_steps = 0
        """How many steps, from the first on, this machine takes too."""
        self.glossary = Glossary(self.language)
        self._loop = loop
        self._budget = SCREENFUL
        self.frames: list[JsonObject] = [{"after": self._view(self.term)}]
        self.trace = Trace(trace.header, self._framed(trace.records))

    def mark_difference(self, other: "Frames") -> None:
        """Marks where the latest state differs from that of `other`."""
        self._budget = SCREENFUL
        self.frames[-1]["after"] = self._contrast(self.term, other.term, "difference")

    def definitions(self) -> list[JsonObject]:
        """Each name, what it stands for, and the step that defined it."""
        view = self._usual_view()._replace(budget=SCREENFUL)
        return [
            {"name": each.name, "step": step} | self.texts.plain(self.language.teaching.definition(each, view))
            for each, step in zip(self.glossary.known, self.glossary.steps, strict=True)
        ]

    def add_calls(self, pace: Pace) -> None:
        """Gives the frame at which a call begins a second form, which shows the whole call as one step."""
        if not self.glossary.known:
            return
        steps = steps_from(self.language, self.trace.header.term, 0, self.confirmed_steps)
        for stride in strides(self.language, steps, pace, Glossary(self.language)):
            if stride.call:
                budget = SCREENFUL if stride.first <= _ROOMY_STEPS else _TIGHT_BUDGET
                old = view_for(self.language)._replace(budget=budget, names=stride.known)
                new = old._replace(names=stride.known + stride.defined)
                self.frames[stride.first]["call"] = {
                    "name": stride.call.name,
                    "last": stride.last,
                    "rules": stride.rules_used,
                    "before": self.texts.view(self.language, stride.before, stride.focus, old) | {"mark": "call"},
                    "after": self.texts.view(self.language, stride.after, stride.focus, new)
                    | {"mark": "result", "computed": self.frames[stride.last]["after"].get("computed", False)},
                }

    def _usual_view(self) -> View:
        return view_for(self.language)._replace(budget=self._budget, names=self.glossary.known)

    def _framed(self, records: Iterator[StepRecord | Ending]) -> Iterator[StepRecord | Ending]:
        for record in records:
            if isinstance(record, Ending):
                self._budget = SCREENFUL
                self.frames.append(self._end(record))
                yield record
            else:
                self._budget = SCREENFUL if record.number <= _ROOMY_STEPS else _TIGHT_BUDGET
                self.frames.append(self._step(record))
                is_recorded = not (self.computed or self.language.traits.records_changes)
                yield record._replace(after=self.term if is_recorded else None)

    def _view(self, term: Any, kind: str = "", focus: Any = None, arrival: Step | None = None) -> JsonObject:
        if term is None:
            return {}
        view = self.texts.view(self.language, term, focus, self._usual_view()._replace(arrival=arrival))
        return self._labelled(view, None if focus is None else kind)

    def _contrast(self, term: Any, other: Any, kind: str) -> JsonObject:
        if term is None or other is None or term == other or self.language.traits.records_changes:
            return self._view(term)
        return self._labelled(self.texts.contrast(self.language, term, other, self._usual_view()), kind)

    def _labelled(self, view: JsonObject, kind: str | None) -> JsonObject:
        return view | ({"mark": kind} if kind else {}) | ({"computed": True} if self.computed else {})

    def _step(self, record: StepRecord) -> JsonObject:
        after, noun = record.term, self.language.traits.wording.noun
        frame: JsonObject = {
            "rule": record.rule,
            "heading": record.rule and rule_in_context(record.rule, record.context or ()),
        }
        if self.term is None:
            return frame | self._unconfirmed(record)
        ours = next_step(self.language, self.term)
        if isinstance(ours, Result):
            too_large = isinstance(ours.error, LimitError)
            remark = "cannot take this step within its limits" if too_large else "takes no step from here"
            return frame | self._unconfirmed(record) | {"remark": f"This machine {remark}."}
        heading = rule_in_context(ours.rule, ours.context)
        same_change = record.change is None or not first_difference(record.change, self.language.change(ours))
        same_term = same_change and (after is None or after == ours.term)
        if same_term and record.rule in (None, ours.rule) and record.context in (None, ours.context):
            self.confirmed_steps += record.number == self.confirmed_steps + 1
            return {"heading": heading, "inferred": record.rule is None} | self._confirmed(record.number, ours, after)
        frame |= self._unconfirmed(record)
        if same_term:
            return frame | {"remark": f"This machine disagrees: its step here is {heading}."}
        remark = f"This machine disagrees: it gets another {noun}, by {heading}."
        if not same_change:
            return frame | {"remark": remark, "ours": self._change(self.language.change(ours))}
        return frame | {"remark": remark, "ours": self._contrast(ours.term, after, "difference")}

    def _confirmed(self, number: int, step: Step, recorded: Any) -> JsonObject:
        before = self._view(self.term, "redex", step.path)
        language, term = self.language, self.term
        replaced = self.texts.of(
            language, self._usual_view(), lambda view: "\n".join(language.teaching.replacements(term, step, view))
        )
        defined = self.glossary.note(number, step)
        self.term, self.computed = step.term if recorded is None else recorded, recorded is None and not self.own
        return {
            "rule": step.rule,
            "inside": step.context[-1] if step.context else None,
            "arithmetic": self.language.summary(step),
            "around": sorted(set(step.context)) or None,
            "replaced": None if "empty" in replaced else replaced,
            "defines": defined and defined.name,
            "before": before,
            "after": self._view(self.term, "result", step.path, step),
            "overview": self._view(self.term) if self.language.traits.records_changes else None,
        }

    def _unconfirmed(self, record: StepRecord) -> JsonObject:
        """The place of a step that is not ours is unknown, so the marks show only what changed."""
        earlier, recorded = self.term, record.term
        before = self._contrast(earlier, recorded, "change")
        self.term, self.computed = recorded, False
        after = self._contrast(recorded, earlier, "change") if record.change is None else self._change(record.change)
        return {"before": before, "after": after}

    def _change(self, change: Any) -> JsonObject:
        return self.texts.plain(excerpt(change, _LONGEST_CHANGE))

    def _end(self, ending: Ending) -> JsonObject:
        remark, language = None, self.language
        wording = language.traits.wording
        if ending.term is not None and not self.own:
            if self.term is not None and self.term != ending.term:
                remark = f"The steps before lead to another {wording.noun} than this one."
            self.term, self.computed = ending.term, False
        if ending.outcome is Outcome.TOO_LARGE:
            self.refusal = ending.error
        account = Account(headline(ending.outcome, ending.steps, ending.cause, wording.finished) + ".")
        if self.term is not None and (self.own or ending.outcome is Outcome.TOO_LARGE):
            result = Result(ending.outcome, ending.steps, self.term, ending.error)
            account = account_of(result, language.teaching.obstacle, wording.finished)
        elif self.term is not None:
            ours = language.start(self.term, 1).finish()
            if objection := self._objection(ours, ending):
                remark = f"This machine disagrees: {objection}."
            elif ending.outcome is not Outcome.OUT_OF_FUEL:
                account = account_of(evolve(ours, steps=ending.steps), language.teaching.obstacle, wording.finished)
        if self._loop:
            account = Account(self._loop.sentence(wording.noun))
        after = self._view(self.term, "culprit", account.obstacle.focus if account.obstacle else None)
        return {"outcome": ending.outcome.value, "ending": account.sentence, "after": after, "remark": remark}

    def _objection(self, ours: Result[Any], ending: Ending) -> str | None:
        """What is wrong with a recorded ending. `ours` is a run of at most one step from the last state."""
        subject = f"this {self.language.traits.wording.noun}"
        if ours.outcome is Outcome.VALUE and not ours.steps:
            if ending.outcome is not Outcome.VALUE:
                return f"{subject} is {self.language.traits.wording.finished.lower().rstrip(',')}"
        elif ending.outcome is Outcome.OUT_OF_FUEL:
            return None
        elif ours.steps or ours.outcome is Outcome.TOO_LARGE:
            return f"{subject} can take a step"
        elif ours.outcome is not ending.outcome or ending.cause not in (None, ours.cause):
            return f"{subject} ends in the error {ours.cause}" if ours.cause else f"{subject} is stuck"
        if ending.answer is not None:
            answer = self.language.answer(evolve(ours, steps=ending.steps))
            if found := first_difference(ending.answer, answer):
                return f"its answer has {found.right} at {found.place}, where the trace has {found.left}"
        return None
