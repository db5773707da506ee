"""Generates the inputs of a fuzzing run, as an endless stream of terms that a seed determines."""

import tempfile
from collections.abc import Callable, Iterable, Iterator
from itertools import cycle, islice
from random import Random
from typing import NamedTuple

from clair_machine.base.errors import LimitError
from clair_machine.base.limits import Limits
from clair_machine.base.runs import Outcome
from clair_machine.calculus.terms import Term
from clair_machine.conformance.fuzzing.bounds import fitted
from clair_machine.conformance.generators.choices import Chooser
from clair_machine.conformance.generators.edge_cases import edge_cases
from clair_machine.conformance.generators.mutation import mutated
from clair_machine.conformance.generators.operations import Operations
from clair_machine.conformance.generators.typed import well_typed_term
from clair_machine.conformance.generators.untyped import Untyped
from clair_machine.programs.language import TermLanguage
from clair_machine.programs.semantics import Semantics
from clair_machine.syntax.json_terms import to_json
from clair_machine.trace.records import Header, record
from clair_machine.trace.writing import write_trace

# Hypothesis takes ten times as long over a term as the same generators do with a plain seed, and as long to start
# as they need for the commonest mistakes. So it has a small share, which begins after those have had their turn.
_BEFORE_HYPOTHESIS = 1000
_HYPOTHESIS_ROUND = 200
_STEPS_FOLLOWED = 12
_PROGRAMS_TAKEN_APART = 1500
_SMALL_LIMITS = Limits(digits=2000, output=20_000)
"""Limits that keep generated terms small, since a stepper is tested for its rules and not for its capacity."""


class FuzzInput(NamedTuple):
    """One generated term."""

    family: str
    """Which generator made it."""
    term: Term
    text: str
    """Its JSON."""


def fuzz_inputs(semantics: Semantics, seed: int) -> Iterator[FuzzInput]:
    """Yields terms without repeats. The generators take turns, so that a short run has some terms from each."""
    rng = Random(seed)
    chooser = Chooser(rng.randrange)

    def typed() -> Term:
        return (not chooser.one_in(5) and semantics.sample(rng)) or well_typed_term(chooser)

    streams = {
        "survey": _edge_cases(chooser, rng),
        "untyped": _runs(semantics, chooser, Untyped(chooser).term),
        "typed": _runs(semantics, chooser, typed),
        "mutated": _runs(semantics, chooser, lambda: mutated(chooser, _somewhere_in_run(semantics, chooser, typed()))),
        "hypothesis": _drawn(Random(seed)),
    }
    turns = ["survey", "untyped", "survey", "typed", "survey", "mutated", "survey"] * 2 + ["untyped", "hypothesis"]
    if semantics.sample(rng) is not None:  # it has constructs of its own, and only these families hold them
        programs = filter(None, (semantics.sample(rng) for _ in range(_PROGRAMS_TAKEN_APART)))
        streams["operation"] = iter(Operations(chooser, semantics, programs).term, None)
        turns += ["typed", "mutated", *["operation"] * 16] * 3
    seen: set[int] = set()
    for family in cycle(turns):
        if family == "hypothesis" and len(seen) < _BEFORE_HYPOTHESIS:
            continue
        term = next(streams[family])
        try:
            with _SMALL_LIMITS:
                text = to_json(term)
        except LimitError:
            continue
        if hash(text) not in seen:
            seen.add(hash(text))
            yield FuzzInput(family, term, text)


def with_small_numbers(inputs: Iterable[FuzzInput], semantics: Semantics, most: int, steps: int) -> Iterator[FuzzInput]:
    """The inputs, changed so that no number passes `most` in them or in that many steps from them, without repeats."""

    def results(term: Term) -> Iterator[Term]:
        for _ in range(steps):
            if (taken := semantics.step(term)) is None:
                return
            to_json(term := taken.term)  # a run that explodes is refused here
            yield term

    seen: set[int] = set()
    for family, term, text in inputs:
        try:
            with _SMALL_LIMITS:
                smaller = fitted(term, most, results)
        except LimitError:
            continue
        if smaller is not None and hash(text := text if smaller is term else to_json(smaller)) not in seen:
            seen.add(hash(text))
            yield FuzzInput(family, smaller, text)


def suite(semantics: Semantics, seed: int, fuel: int, max_number: int | None = None) -> Iterator[str]:
    """Yields the text of a trace for each generated term. A run that passes `_SMALL_LIMITS` is left out."""
    number, inputs = 1, fuzz_inputs(semantics, seed)
    for family, term, _ in inputs if max_number is None else with_small_numbers(inputs, semantics, max_number, fuel):
        lines: list[str] = []
        with _SMALL_LIMITS:
            ending = write_trace(
                record(Header(f"{family}-{number}", TermLanguage(semantics), fuel, term)), lines.append
            )
        if ending.outcome is not Outcome.TOO_LARGE:
            number += 1
            yield "".join(lines)


def _edge_cases(chooser: Chooser, rng: Random) -> Iterator[Term]:
    while True:
        recipes = edge_cases(Untyped(chooser))
        rng.shuffle(recipes)
        yield from (recipe() for recipe in recipes)


def _runs(semantics: Semantics, chooser: Chooser, generate: Callable[[], Term]) -> Iterator[Term]:
    """Yields generated terms, each followed by a later term of its run, which may hold what only a rule can build."""
    while True:
        yield (term := generate())
        if (later := _somewhere_in_run(semantics, chooser, term)) is not term and not later.is_value:
            yield later


def _somewhere_in_run(semantics: Semantics, chooser: Chooser, term: Term) -> Term:
    with _SMALL_LIMITS:
        run = semantics.start(term, _STEPS_FOLLOWED * 4, "reference")
        terms = [term, *(run.term() for _ in islice(run, _STEPS_FOLLOWED * chooser.pick((1, 1, 4))))]
    return chooser.pick(terms[:-1] or terms)


def _drawn(rng: Random) -> Iterator[Term]:
    """Yields terms for which Hypothesis made the choices."""
    from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
    from hypothesis.configuration import set_hypothesis_home_dir

    from clair_machine.conformance.generators.hypothesis_strategies import terms

    quietly = settings(
        max_examples=_HYPOTHESIS_ROUND,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    while True:
        found: list[Term] = []

        @seed(rng.getrandbits(64))
        @quietly
        @given(terms())
        def collect(into: list[Term], term: Term) -> None:
            into.append(term)

        with tempfile.TemporaryDirectory() as home:  # or it would leave a .hypothesis folder wherever the user is
            set_hypothesis_home_dir(home)
            try:
                collect(found)
            finally:
                set_hypothesis_home_dir(None)
        yield from found
