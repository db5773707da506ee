"""Runs a fuzzing campaign: compares a target with this machine, shrinks what it finds, and diagnoses it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, repeat
from typing import NamedTuple

from clair_machine.calculus.terms import Term
from clair_machine.conformance.fuzzing.batches import Batches
from clair_machine.conformance.fuzzing.determinism import two_answers
from clair_machine.conformance.fuzzing.diagnosis import Diagnosis, innermost, rule_at_root
from clair_machine.conformance.fuzzing.examiner import Difference, Examiner, position
from clair_machine.conformance.fuzzing.failures import cost_of, isolated, smallest_failure
from clair_machine.conformance.fuzzing.inputs import fuzz_inputs, with_small_numbers
from clair_machine.conformance.fuzzing.mistakes import Mistake
from clair_machine.conformance.fuzzing.shrinking import nodes_in, shrunk
from clair_machine.conformance.fuzzing.targets import Answer, Question, Target, TargetError, TargetHung
from clair_machine.programs.semantics import Semantics

SMALL_ENOUGH = 12
"""A counterexample with at most this many nodes ends the search for a smaller one."""

_BATCHES = (50, 150, 300, 500)
_LARGEST_BATCH = 1000
_ATTEMPTS = 6
_WITNESSES = 600
_FAILURES_BORNE = 200


class Finding(NamedTuple):
    """A small term, and what the target does with it."""

    terms: int
    """How many were tried, up to the one that led to it."""
    origin: Question
    """That one."""
    question: Question
    answers: tuple[Answer, ...] = ()
    """One for a difference, two if the target is not deterministic, and none if it failed."""
    mistake: Mistake | None = None
    failure: TargetError | None = None
    fails_alone: bool = True
    """Whether the failure comes again when the term is the only one that is sent."""


class Campaign:
    """One seeded fuzzing run against one target."""

    def __init__(self, target: Target, semantics: Semantics, seed: int, max_number: int | None = None) -> None:
        self.examiner = Examiner(target, semantics, max_number)
        self.tried = 0
        self.gave_up: str | None = None
        """Why a run that was to keep going did not."""
        self._seed = seed
        self._diagnosis = Diagnosis(self.examiner, lambda: [*chain.from_iterable(self._batches(_WITNESSES))])
        self._mistakes: list[Mistake] = []
        self._reported: set[object] = set()
        """The rules that differences were found at, and the causes of failures, each with a rule."""
        self._investigated: set[object] = set()

    def first(
        self,
        terms: int,
        seconds: float | None = None,
        advance: Callable[[int], object] = int,
        saved: Sequence[Term] = (),
    ) -> Finding | None:
        """Tries the saved terms, and then that many more if the time allows. `advance` is told of each batch."""
        batches = Batches(chain(self._saved(saved), self._batches(terms)), seconds)
        for batch, differences, failure in batches.asked_of(self.examiner.target):
            if differences:
                self.examiner.failures = cost_of(failure) if failure else 0
                later = chain.from_iterable(map(self.examiner.differences, islice(batches.rest(), _ATTEMPTS)))
                finding = self._finding(
                    batch, differences[0], chain(sorted(differences, key=_nodes), later), differences
                )
            elif failure:
                finding = self._failure(batch, failure, isolated(self.examiner.target, failure, batch))
            else:
                self._count(len(batch), advance)
                continue
            self.tried = finding.terms
            return finding
        return None

    def each(
        self,
        terms: int,
        seconds: float | None = None,
        advance: Callable[[int], object] = int,
        saved: Sequence[Term] = (),
    ) -> Iterator[Finding]:
        """Like `first`, but it goes on, and gives one finding for each known mistake, other wrong rule and failure."""
        target, borne = self.examiner.target, 0
        batches = Batches(chain(self._saved(saved), self._batches(terms)), seconds)
        for batch, differences, failure in batches.asked_of(target):
            for finding in self._new_findings(batch, differences):
                yield finding
                if len(finding.answers) > 1:
                    self.tried, self.gave_up = finding.terms, f"{target.label} is not deterministic"
                    return
            if failure is None:
                self._count(len(batch), advance)
                continue
            alone = isolated(target, failure, batch)
            yield from self._new_failure(batch, failure, alone)
            start, culprit = (position(each.question, batch) for each in (failure, alone or failure))
            self._count(start + 1, advance)
            batches.put_back(batch[start:culprit], batch[culprit + 1 :])
            batches.hurried |= isinstance(failure, TargetHung)
            if (borne := borne + cost_of(failure)) >= _FAILURES_BORNE:
                self.gave_up = f"{target.label} fails on too many terms"
                return

    def _count(self, tried: int, advance: Callable[[int], object]) -> None:
        self.tried += tried
        advance(tried)

    def _saved(self, terms: Sequence[Term]) -> list[list[Question]]:
        return [questions] if (questions := self.examiner.questions(terms)) else []

    def _batches(self, terms: int) -> Iterator[list[Question]]:
        semantics, most = self.examiner.semantics, self.examiner.max_number
        stream = fuzz_inputs(semantics, self._seed)
        if most is not None:
            stream = with_small_numbers(stream, semantics, most, steps=1)
        questions = (
            self.examiner.question(term, text) for _, (_, term, text) in zip(range(terms), stream, strict=False)
        )
        for size in chain(_BATCHES, repeat(_LARGEST_BATCH)):
            if not (batch := list(islice(questions, size))):
                return
            yield batch

    def _finding(
        self,
        batch: list[Question],
        origin: Difference,
        starts: Iterable[Difference],
        evidence: list[Difference],
        choose: Callable[[list[Difference]], Difference | None] = lambda found: next(iter(found), None),
    ) -> Finding:
        """Shrinks several starts and keeps the smallest, since shrinking one may stop at a local minimum.

        `choose` picks, from the differences among simpler terms, the one to go on with.
        """
        examiner, terms = self.examiner, self.tried + position(origin.question, batch) + 1
        if unsteady := two_answers(examiner, origin):
            return Finding(terms, origin.question, *unsteady)
        results: list[Difference] = []
        for start in islice(starts, _ATTEMPTS):
            results.append(self._shrunk(start, choose))
            if _nodes(results[-1]) <= SMALL_ENOUGH:
                break
        smallest = min(results, key=_nodes)
        if unsteady := two_answers(examiner, smallest):
            return Finding(terms, origin.question, *unsteady)
        mistake = self._diagnosis.mistake(smallest, evidence)
        examiner.target.finish()
        return Finding(terms, origin.question, smallest.question, (smallest.answer,), mistake)

    def _shrunk(self, best: Difference, choose: Callable[[list[Difference]], Difference | None]) -> Difference:
        def first_failing(terms: Sequence[Term]) -> Term | None:
            nonlocal best
            if simpler := choose(self.examiner.differences(self.examiner.questions(terms))):
                best = simpler
            return simpler.question.term if simpler else None

        shrunk(best.question.term, first_failing)
        return best

    def _failure(self, batch: list[Question], failure: TargetError, alone: TargetError | None) -> Finding:
        smallest = smallest_failure(self.examiner, alone) if alone else None
        origin = (alone if alone and smallest else failure).question
        question = (smallest or failure).question
        assert origin and question
        terms = self.tried + position(origin, batch) + 1
        return Finding(terms, origin, question, failure=smallest or failure, fails_alone=smallest is not None)

    def _new_findings(self, batch: list[Question], differences: list[Difference]) -> Iterator[Finding]:
        self.examiner.failures = 0
        for origin, local in (unreported := self._unreported(differences)):
            if not self._is_new(local):
                continue
            rule = rule_at_root(local.question)

            def at_this_rule(found: list[Difference], rule: str = rule) -> Difference | None:
                alike = [difference for difference in found if rule_at_root(difference.question) == rule]
                return next((each for _, each in self._unreported(alike) if rule_at_root(each.question) == rule), None)

            starts = [each for _, each in unreported if rule_at_root(each.question) == rule and self._is_new(each)]
            self.examiner.failures = 0
            finding = self._finding(batch, origin, sorted(starts, key=_nodes), differences, at_this_rule)
            if finding.mistake is None or finding.mistake in self._mistakes:
                self._reported.add(rule)
            if finding.mistake not in self._mistakes:
                self._mistakes += filter(None, [finding.mistake])
                yield finding

    def _unreported(self, differences: list[Difference]) -> list[tuple[Difference, Difference]]:
        unexplained = [difference for difference in differences if not self._is_explained(difference)]
        return [pair for pair in innermost(self.examiner, unexplained) if self._is_new(pair[1])]

    def _is_new(self, local: Difference) -> bool:
        return rule_at_root(local.question) not in self._reported and not self._is_explained(local)

    def _is_explained(self, difference: Difference) -> bool:
        return any(self._diagnosis.explains(mistake, *difference) for mistake in self._mistakes)

    def _new_failure(self, batch: list[Question], failure: TargetError, alone: TargetError | None) -> Iterator[Finding]:
        """Failures with one cause are shrunk once for each rule that their terms use. Hangs are too slow for that."""
        step = alone.question.step if alone and alone.question and not isinstance(alone, TargetHung) else None
        if (start := ((alone or failure).cause, step and step.rule)) not in self._investigated:
            self._investigated.add(start)
            finding = self._failure(batch, failure, alone)
            if (key := (start[0], finding.fails_alone and rule_at_root(finding.question))) not in self._reported:
                self._reported.add(key)
                yield finding


def _nodes(difference: Difference) -> int:
    return nodes_in(difference.question.term)
