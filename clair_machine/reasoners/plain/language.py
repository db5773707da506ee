"""PLAIN behind the seam. Its world is the answers."""

from typing import Any

from clair_machine.base.errors import ClairError, Source, printable
from clair_machine.base.json_leaves import decode_leaf
from clair_machine.base.json_text import ShapeError
from clair_machine.base.json_values import Json
from clair_machine.base.runs import Result, Run, Step
from clair_machine.reasoners.plain import display, steps
from clair_machine.reasoners.plain.answers import Answers, answers_in, load_answers, report_strays, world_of
from clair_machine.reasoners.plain.knowledge import Knowledge
from clair_machine.reasoners.plain.machine import AMPLE_FUEL, RULES
from clair_machine.reasoners.plain.reading import read_items
from clair_machine.reasoners.plain.states import State, begin, inputs_asked, intervals_at
from clair_machine.reasoners.plain.tokens import KEYWORDS
from clair_machine.reasoners.plain.values import printed
from clair_machine.seam.history import HistoryRun
from clair_machine.seam.language import Language, Program
from clair_machine.seam.options import Flag, Options, View, World
from clair_machine.seam.subject import Opening, Subject
from clair_machine.seam.traits import Traits, Wording, WorldFile

_ENTRIES = """Type hypotheses and statements to add them. Enter takes a step, and your answers are kept.
  hypo flu { if fever cnf 0.6, cough cnf 0.3; }
  print lazy flu;"""
_TRAITS = Traits(
    ".plain",
    Wording(how_to_begin="type a hypothesis, or `:load` a program", entries=_ENTRIES),
    keywords=(*KEYWORDS, "prv", "rft"),
    flags=(Flag("answers", "A JSON object from inputs to their answers.", "FILE"),),
    default_fuel=AMPLE_FUEL,
    world_file=WorldFile(".answers.json", load_answers),
)


class Plain(Language[State]):
    name = "plain"
    traits = _TRAITS
    rules = RULES

    def __init__(self, world: World | None = None) -> None:
        try:
            self._given = answers_in({} if world is None else world)
        except ShapeError as error:
            raise ClairError(error.message, hint=error.hint) from None
        self.world = world_of(self._given) or None

    def read(self, source: Source, options: Options) -> Program:
        knowledge = Knowledge(read_items(source))
        if not knowledge.items:
            raise ClairError(f"{source.name} holds no hypothesis and no statement")
        language = self._with_answers(options)
        report_strays(language._given, knowledge, options.flags.get("answers"))
        return Program(begin(knowledge, Answers(language._given, options.console)), language)

    def _with_answers(self, options: Options) -> "Plain":
        return Plain(load_answers(options.flags["answers"]) if "answers" in options.flags else options.world)

    def enter(self, term: State | None, source: Source, options: Options) -> Program | str:
        if not (items := read_items(source)):
            return ""
        if term is not None:
            return Program(begin(Knowledge([*term.program.knowledge.items, *items]), term.program.answers), self)
        language = self._with_answers(options)
        return Program(begin(Knowledge(items), Answers(language._given, options.console)), language)

    def start(self, term: State, fuel: int, engine: str | None = None, *, detailed: bool = False) -> Run[State]:
        return HistoryRun(term, fuel)

    def in_world(self, world: World) -> "Plain":
        return Plain(world)

    def repeatable(self, program: Program, fuel: int) -> Program:
        """The world becomes just the answers that the run uses, so a trace gives away no others."""
        state: State = program.term
        taken = HistoryRun(state, fuel).finish().steps
        used = {
            event.node.text: event.value
            for event in state.history.events[: taken + 1]
            if event.node and event.rule == "contribute"
        }
        return program._replace(language=Plain(world_of(used)))

    def encode(self, term: State) -> Json:
        return term.program.knowledge.texts

    def decode(self, line: dict[str, Any], key: str) -> State:
        texts = line[key]
        if type(texts) is not list or not texts:
            raise ShapeError(line, key, "expected a list of hypotheses and statements, as strings")
        text = "\n".join(decode_leaf(texts, at, str) for at in range(len(texts)))
        try:
            return begin(Knowledge(read_items(Source(text, "<the program in the trace>"))), Answers(self._given))
        except ClairError as error:
            raise ShapeError(line, key, f"this program cannot be read: {error.message}", error.hint) from error

    def change(self, step: Step) -> Json:
        return steps.change_json(step.term, step.path)

    def answer(self, result: Result[State]) -> dict[str, Json]:
        past = result.term.past
        return {
            "printed": [printed(event.value) for event in past if event.rule == "print"],
            "asked": inputs_asked(result.term),
            "verdicts": {
                each.node.text: steps.verdict_word(each) for each in past if each.node and each.rule == "verdict"
            },
        }

    def report(self, result: Result[State], view: View) -> str:
        """The printed lines. A program with no statement prints nothing of its hypotheses, so their bars are added."""
        state, knowledge = result.term, result.term.program.knowledge
        lines = [printable(printed(event.value)) for event in state.past if event.rule == "print"]
        if not knowledge.statements:
            lines += display.bar_lines(list(knowledge.hypotheses.values()), intervals_at(state), view.width)
        return "\n".join(lines)

    def show(self, term: State, view: View, focus: Any = None) -> str:
        return steps.state_text(term, view) if focus is None else steps.step_text(term, focus, view)

    def summary(self, step: Step) -> str:
        return steps.summary(step.path)

    def subject(self, program: Program, opening: Opening) -> Subject:
        from clair_machine.reasoners.plain.subject import PlainSubject

        return PlainSubject(program, opening)


def language_named(name: str) -> Plain:
    return Plain()
