"""ForTheL behind the seam."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from clair_machine.base.errors import ClairError, Origin, Source, printable
from clair_machine.base.json_text import ShapeError
from clair_machine.base.json_values import Json, excerpt
from clair_machine.base.limits import current_limits, over_limit
from clair_machine.base.phrases import counted
from clair_machine.base.runs import Outcome, Result, Run, Step
from clair_machine.reasoners.forthel import display
from clair_machine.reasoners.forthel.events import Event, Inference, Rewrite, Task
from clair_machine.reasoners.forthel.logic.printing import formula_text
from clair_machine.reasoners.forthel.proving.settings import FLAGS, settings_from
from clair_machine.reasoners.forthel.reading.complaints import KEYWORDS
from clair_machine.reasoners.forthel.reading.lexemes import lexemes_of
from clair_machine.reasoners.forthel.reading.texts import read_text
from clair_machine.reasoners.forthel.rules import RULES
from clair_machine.seam.findings import Code
from clair_machine.seam.history import HistoryRun, Moment
from clair_machine.seam.language import Difference, Language, Program
from clair_machine.seam.options import Options, View
from clair_machine.seam.subject import Opening, Subject
from clair_machine.seam.traits import Traits, Wording

_EMPTY_TEXT = Code("empty-text", "A text has no section.", fails_goldens=True)

State: TypeAlias = Moment[Task, Event]

_LONGEST_LINE = 400
_WORDING = Wording(
    noun="text",
    finished="Finished",
    unfinished="before the end of the text",
    how_to_begin="type a section such as `Signature. A set is a notion.`, or `:load` a text",
    entries="Type a section, which is added to the open text, and press Enter for each step.\n"
    "  Signature. A set is a notion.\n  Lemma. Every set is a set.",
    about_rules="each step is a rule of translation, a rule of the calculus, or an obligation",
)


def _opened(source: Source, is_translation: bool, flags: Mapping[str, Any]) -> State:
    settings = settings_from(flags)
    return Moment(display.Record(Task(source.text, is_translation, read_text(source), settings)))


def _parting(left: Task, right: Task) -> list[Origin]:
    """Where each text has the first lexeme or formula that differs, if one does."""
    sources = left.text.source, right.text.source
    for one, other in zip(*map(lexemes_of, sources), strict=False):
        if (one.kind, one.text) != (other.kind, other.text):
            return [Origin(sources[0], one.start), Origin(sources[1], other.start)]
    for ours, theirs in zip(left.text.sentences, right.text.sentences, strict=False):
        if ours.formula != theirs.formula:
            return [ours.origin, theirs.origin]
    return []


def _quoted(place: Origin) -> str:
    if place.start == len(place.source.text):
        return "the text has ended"
    return excerpt(place.source.text[place.start - place.column + 1 :].partition("\n")[0], _LONGEST_LINE)


def _obligations(state: State) -> list[Inference]:
    return [event for event in state.past if isinstance(event, Inference) and event.outcome]


class ForTheL(Language[State]):
    name = "forthel"
    traits = Traits(".ftl", _WORDING, KEYWORDS, FLAGS, default_fuel=1_000_000, source_limit=2**20, self_contained=False)
    rules = RULES

    def read(self, source: Source, options: Options) -> Program:
        if len(source.text) > current_limits().source:
            raise over_limit("source", source.name)
        is_translation = bool(options.flags.get("translate"))
        if is_translation and "tptp" in options.flags:
            raise ClairError("--tptp cannot be combined with --translate, which makes no goals")
        state = _opened(source, is_translation, options.flags)
        if not state.program.text.sections:
            _EMPTY_TEXT.report(f"{printable(source.name)} has no section, so there is nothing to check")
        return Program(state, self)

    def enter(self, term: State | None, source: Source, options: Options) -> Program | str:
        """The entry is added to the open text."""
        if term is not None:
            source = Source(f"{term.program.written.rstrip()}\n{source.text}", source.name)
        return Program(_opened(source, bool(options.flags.get("translate")), options.flags), self)

    def start(self, term: State, fuel: int, engine: str | None = None, *, detailed: bool = False) -> Run[State]:
        return HistoryRun(term, fuel)

    def encode(self, term: State) -> Json:
        return {"text": term.program.written, "mode": "translate" if term.program.is_translation else "check"}

    def decode(self, line: dict[str, Any], key: str) -> State:
        start = line[key]
        if type(start) is not dict or set(start) != {"text", "mode"} or type(start["text"]) is not str:
            raise ShapeError(line, key, "expected an object with a `text` and a `mode`")
        if start["mode"] not in ("check", "translate"):
            raise ShapeError(start, "mode", 'expected "check" or "translate"')
        try:
            return _opened(Source(start["text"], "<the trace's text>"), start["mode"] == "translate", {})
        except ClairError as error:
            if error.origin is None:
                raise
            where = f"line {error.origin.line} of this text cannot be read"
            raise ShapeError(start, "text", f"{where}: {error.message}", error.hint) from None

    def change(self, step: Step) -> Json:
        event: Event = step.path
        if isinstance(event, Rewrite):
            return {
                "line": event.sentence.line,
                "formula" if event.after is None else "statement": display.rewritten_text(event, False),
            }
        move = event.move
        change: dict[str, Json] = {"line": event.sentence.line, "formula": formula_text(move.formula)}
        if move.obligation:
            return change | {"proved": not event.has_failed}
        return change | ({} if move.thesis is None else {"thesis": formula_text(move.thesis)})

    def answer(self, result: Result[State]) -> dict[str, Json]:
        goals = _obligations(result.term)
        if goals and (last := goals[-1]).has_failed and last.outcome:
            thesis = last.move.thesis
            return {
                "verdict": "failed",
                "line": last.sentence.line,
                "goals": len(goals),
                "check": "ontological" if last.rule == "defined" else "logical",
                "reason": last.outcome.status,
                "goal": formula_text(last.move.formula),
                "thesis": None if thesis is None else formula_text(thesis),
            }
        verdict = "translated" if result.term.program.is_translation else "verified"
        return {"verdict": verdict if result.outcome is Outcome.VALUE else None, "line": None, "goals": len(goals)}

    def show(self, term: State, view: View, focus: Any = None) -> str:
        if focus is not None:
            return display.step_text(focus, term.position <= focus.position, view.width)
        assert isinstance(term.history, display.Record)
        return display.overview(term.history, term.position, view)

    def difference(self, left: State, right: State, view: View) -> Difference:
        places = _parting(left.program, right.program)
        if not places:
            return super().difference(left, right, view)
        old, new = places
        return Difference("the first line that differs", _quoted(old), _quoted(new), f" (line {new.line})")

    def report(self, result: Result[State], view: View) -> str | None:
        answer = self.answer(result)
        if answer["verdict"] == "translated":
            return self.show(result.term, view._replace(budget=None))
        if answer["verdict"] == "verified":
            claims = sum(section.is_claim for section in result.term.program.text.sections)
            return f"verified: {counted(claims, 'claim')}, {counted(answer['goals'], 'goal')}"
        return f"failed at line {answer['line']}" if answer["verdict"] else None

    def summary(self, step: Step) -> str | None:
        event: Event = step.path
        if event.rule == "formula":
            return f"line {event.sentence.line}: {formula_text(event.sentence.formula)}"
        word = display.outcome_word(event) if isinstance(event, Inference) else ""
        return f"line {event.sentence.line}" + f": {word}" * bool(word)

    def subject(self, program: Program, opening: Opening) -> Subject:
        from clair_machine.reasoners.forthel.subject import ForTheLSubject

        return ForTheLSubject(program, opening)


def language_named(name: str) -> ForTheL:
    return ForTheL()
