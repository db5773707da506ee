"""Puts questions to a target, and sets its answers against this machine's."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from clair_machine.calculus.terms import Term
from clair_machine.conformance.fuzzing.bounds import fits
from clair_machine.conformance.fuzzing.targets import Answer, Question, Target, TargetError, TargetHung
from clair_machine.programs.semantics import Semantics
from clair_machine.syntax.json_terms import to_json

_MOST_FAILURES = 10


class Difference(NamedTuple):
    """A term on which the target disagrees with this machine, and the target's answer."""

    question: Question
    answer: Answer


class Examiner:
    def __init__(self, target: Target, semantics: Semantics, max_number: int | None = None) -> None:
        self.target, self.semantics, self.max_number = target, semantics, max_number
        self.failures = 0
        """How often the target failed while one difference was looked into."""

    def question(self, term: Term, text: str | None = None) -> Question:
        return Question(term, text or to_json(term), self.semantics.step(term))

    def questions(self, terms: Iterable[Term]) -> list[Question]:
        """Those that keep to the bound on numbers. Even a simpler term may step to a larger number."""
        return [question for question in map(self.question, terms) if self.admits(question)]

    def admits(self, question: Question) -> bool:
        most, (term, _, step) = self.max_number, question
        return most is None or (fits(term, most) and (step is None or fits(step.term, most)))

    @property
    def has_given_up(self) -> bool:
        return self.failures >= _MOST_FAILURES

    def differences(self, questions: Sequence[Question]) -> list[Difference]:
        """Asks the target, and gives the differences.

        It skips a term on which the target fails, so that a crash during shrinking does not lose the counterexample.
        """
        if not questions or self.has_given_up:
            return []
        differences, failure = compared(questions, self.target.ask(questions))
        if failure:
            self.failures += _MOST_FAILURES if isinstance(failure, TargetHung) else 1
            if not differences:
                return self.differences(questions[position(failure.question, questions) + 1 :])
        return differences


def compared(questions: Sequence[Question], answers: Iterator[Answer]) -> tuple[list[Difference], TargetError | None]:
    """The differences, as far as the target answers, and its failure if it does not answer all."""
    differences: list[Difference] = []
    try:
        for question, answer in zip(questions, answers, strict=True):
            if answer != question.expected:
                differences.append(Difference(question, answer))
    except TargetError as failure:
        return differences, failure
    return differences, None


def position(question: Question | None, questions: Sequence[Question]) -> int:
    return next(at for at, each in enumerate(questions) if each is question)
