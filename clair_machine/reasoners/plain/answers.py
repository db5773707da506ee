"""Where answers come from: a file, a trace's world, or a person at a terminal."""

from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from clair_machine.base.errors import ClairError, Origin, Source, clipped, did_you_mean, printable
from clair_machine.base.files import name_of, read_source
from clair_machine.base.json_text import ShapeError, described, load_exact_json
from clair_machine.base.phrases import joined
from clair_machine.base.strings import is_whole
from clair_machine.reasoners.plain import display
from clair_machine.reasoners.plain.intervals import Intervals
from clair_machine.reasoners.plain.knowledge import Knowledge, Node
from clair_machine.reasoners.plain.questions import Question
from clair_machine.reasoners.plain.tokens import Tokens
from clair_machine.reasoners.plain.values import Use, Value, shown, suits, typed, value_json, wanted
from clair_machine.seam.findings import MOST_SHOWN, Code, place_in
from clair_machine.seam.options import Console, World

_STRAY_ANSWER = Code("stray-answer", "An answer belongs to no input.", fails_goldens=True)
_MISSING_ANSWER = Code("missing-answer", "An input has no answer, and so is unknown.", fails_goldens=True)
_UNTESTED_ANSWER = Code(
    "untested-answer", "An answer only looks like a string that the program tests for.", fails_goldens=True
)


def load_answers(path: str | Path) -> World:
    """The answers in a JSON file, in the form that a trace keeps them in."""
    source = read_source(path)
    data = load_exact_json(source)
    try:
        return world_of(answers_in(data))
    except ShapeError as error:
        raise error.placed(source, data) from None


def world_of(answers: Mapping[str, Value]) -> World:
    return {key: value_json(answers[key]) for key in sorted(answers)}


def answers_in(data: Any) -> dict[str, Value]:
    if not isinstance(data, Mapping):
        raise ShapeError(None, "", f'the answers are an object such as {{"fever": true}}, not {described(data)}')
    answers: dict[str, Value] = {}
    for key in data:
        if (canonical := canonical_key(key)) in answers:
            raise ShapeError(data, key, f"`{clipped(canonical)}` is answered twice")
        answers[canonical] = _value(data, key)
    return answers


def canonical_key(key: str) -> str:
    """The key as the program knows it, whatever its spacing."""
    if key.isascii() and key.isidentifier():
        return key
    try:
        tokens = Tokens(Source(key.encode(errors="replace").decode()))
        canonical, _ = tokens.key()
    except ClairError:
        return key
    return canonical if tokens.current.kind == "end" else key


def _value(data: Any, key: str) -> Value:
    match data[key]:
        case None | "unknown":
            return None
        case bool() as truth:
            return truth
        case int() | Fraction() as number:
            return Fraction(number)
        case str() as text if is_whole(text):
            return text
        case {"ratio": [int() as above, int() as below]} if below:
            return Fraction(above, below)
    raise ShapeError(
        data, key, f'an answer is true, false, "unknown", a number or a string, not {described(data[key])}'
    )


def fitted(value: Value, node: Node) -> Value:
    """An answer as the input needs it. A string such as "yes" or "0.8" is read, unless a string is wanted."""
    if isinstance(value, str) and node.uses and Use.TEXT not in node.uses:
        value = typed(value, node.uses)
    if not suits(value, node.uses):
        message = f"`{clipped(node.text)}` must be {wanted(node.uses)}, but its answer is {shown(value)}"
        raise ClairError(message, _first_mention(node))
    return value


def _near_miss(value: Value, node: Node) -> str | None:
    """A hint, if the answer is a string that only looks like one that the program tests for."""
    if not isinstance(value, str) or value in node.strings:
        return None
    return did_you_mean(value.strip(), node.strings, 0.8)


def report_strays(keys: Mapping[str, object], knowledge: Knowledge, file: str | None = None) -> None:
    """Reports each key that no input has. `file` is where the keys were read, if that is known."""
    strays = [key for key in keys if key not in knowledge.inputs]
    for count, key in enumerate(strays):
        hint = "a hypothesis is decided by its premises" if key in knowledge.hypotheses else None
        if hint is None and count < MOST_SHOWN:  # each suggestion is a search
            hint = did_you_mean(key, knowledge.inputs)
        message = f"no input is called `{clipped(key)}`, so its answer is not used"
        _STRAY_ANSWER.report(
            message, place_in(name_of(file)) if file else None, hint or "`clair check` lists the inputs"
        )


def report_missing(node: Node, hint: str | None = None) -> None:
    """Reports an input that has no answer."""
    _MISSING_ANSWER.report(
        f"there is no answer for `{clipped(node.text)}`, so it is unknown", _first_mention(node), hint
    )


def _first_mention(node: Node) -> Origin | None:
    return node.name.origin if node.name else None


class Answers:
    """Answers each question once, from what was given or else from the person, and remembers what it answered."""

    def __init__(self, given: Mapping[str, Value], console: Console | None = None) -> None:
        self.given, self.console = given, console
        self.used: dict[str, Value] = {}
        self._has_advised = False
        self._consulted: Node | None = None
        """The goal whose interval the person has been shown."""

    def __call__(self, question: Question, intervals: Intervals) -> Value:
        node = question.input
        if node.text in self.used:
            return fitted(self.used[node.text], node)
        if node.text in self.given:
            value = fitted(self.given[node.text], node)
            if hint := _near_miss(value, node):
                message = f"the program never tests `{clipped(node.text)}` for {shown(value)}"
                _UNTESTED_ANSWER.report(message, _first_mention(node), hint)
        else:
            value = self._asked(self.console, question, intervals) if self.console else self._absent(node)
        self.used[node.text] = value
        return value

    def conclude(self, goal: Node, intervals: Intervals) -> None:
        """Shows the person where a goal that they were asked about has ended."""
        if self.console and goal is self._consulted:
            self._consulted = None
            self.console.say("\n".join(display.bar_lines([goal], intervals, self.console.width())))

    def _absent(self, node: Node, advice: str = "give it with --answers FILE, or run on a terminal") -> Value:
        report_missing(node, None if self._has_advised else advice)
        self._has_advised = True
        return None

    def _asked(self, console: Console, question: Question, intervals: Intervals) -> Value:
        node = question.input
        if question.goal:
            self._consulted = question.goal
            console.say("\n".join(display.bar_lines([question.goal], intervals, console.width())))
        kinds = "yes, no" if Use.TRUTH in node.uses else wanted(node.uses)
        kinds = f"{joined(map(shown, node.strings))}, another string" if node.strings else kinds
        while (line := console.ask(f"{clipped(node.text, 200)}? ({kinds}, unknown, why) ")) is not None:
            if line.strip().lower() in ("why", "why?", "?"):
                console.say("\n".join(display.why_lines(question, intervals, console.width())))
                continue
            value = typed(line, node.uses)
            is_bare_word = value == line.strip()
            if is_bare_word and (hint := _near_miss(value, node)):
                console.say(printable(f"  D{hint[1:]} If you mean what you typed, put it in quotes."))
            elif line.strip() and suits(value, node.uses) and (node.uses or not is_bare_word):
                return value
            else:
                console.say(f"  The answer can be {wanted(node.uses)}. If you do not know it, type unknown.")
        self.console = None
        return self._absent(node, "the input has ended, so nothing more is asked")
