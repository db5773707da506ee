"""The steps of a run: first the translation of every sentence, and then the check of the text."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from attrs import field, frozen

from clair_machine.reasoners.forthel.checking.moves import Move, Outcome
from clair_machine.reasoners.forthel.reading.lexemes import lexemes_of
from clair_machine.reasoners.forthel.reading.sections import Sentence, Text
from clair_machine.reasoners.forthel.translation.units import Unit

if TYPE_CHECKING:
    from clair_machine.reasoners.forthel.proving.settings import Settings

# What rule 1.4.1(3) removes or replaces. A lone `a` is taken for an article where a word follows it.
_SUGAR = re.compile(
    r"\b(an?(?= (?!is\b|and\b|or\b|iff\b|such\b|then\b)[a-z]{2})"
    r"|the|have|it is wrong|contrary|be|are|do|exist|all|each|any)\b",
    re.IGNORECASE,
)


def _without_layout(text: Text) -> object:
    """A space can join two symbols or part them. The formulas show where that matters."""
    lexemes = tuple((lexeme.kind, lexeme.text) for lexeme in lexemes_of(text.source))
    return lexemes, tuple(sentence.formula for sentence in text.sentences)


@frozen
class Task:
    """A text, and what is to be done with it. Equal tasks take the same steps, though perhaps on other lines."""

    written: str = field(eq=False)
    is_translation: bool
    text: Text = field(eq=_without_layout)
    settings: "Settings" = field(eq=False)


class Rewrite(NamedTuple):
    """A step of translation."""

    rule: str
    position: int
    sentence: Sentence
    before: Unit | None
    """None stands for the statement as it was written."""
    after: Unit | None
    """None stands for its formula."""
    path: tuple[int, ...] = ()


class Inference(NamedTuple):
    """A step of the calculus, or an obligation."""

    rule: str
    position: int
    sentence: Sentence
    move: Move
    outcome: Outcome | None

    @property
    def has_failed(self) -> bool:
        return self.outcome is not None and self.outcome.status != "proved"


Event: TypeAlias = Rewrite | Inference


def events_of(task: Task) -> Iterator[Event]:
    position = 0
    for sentence in task.text.sentences:
        for rule, before, after, path in _rewrites(sentence):
            yield Rewrite(rule, position, sentence, before, after, path)
            position += 1
    if task.is_translation:
        return
    from clair_machine.reasoners.forthel.verification import verify

    # All proofs are sought before the first of these steps is given, so a run that is left leaves no prover behind.
    steps, error = verify(task.text, task.settings)
    for at, (move, outcome) in enumerate(steps, position):
        yield Inference(move.rule, at, move.sentence, move, outcome)
    if error:
        raise error


def _rewrites(sentence: Sentence) -> Iterator[tuple[str, Unit | None, Unit | None, tuple[int, ...]]]:
    statement, steps, _ = sentence.translation
    current = None
    if _SUGAR.search(sentence.words) and not (steps and steps[0].rule == "1.4.13"):
        yield "1.4.1(3)", None, (current := statement), ()
    elif steps and steps[0].rule != "1.4.13":
        current = statement
    for rule, path, after in steps:
        yield rule, current, after, path
        current = after
    yield "formula", current, None, ()
