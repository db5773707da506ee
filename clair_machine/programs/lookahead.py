"""Searches a reduction for a given term, to find loops and the steps that a student skipped."""

from collections.abc import Callable
from itertools import islice

from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.runs import ReferenceRun
from clair_machine.calculus.terms import Term
from clair_machine.programs.semantics import Semantics


def steps_between(start: Term, wanted: Term, semantics: Semantics, most: int, effort: int) -> int | None:
    """The fewest steps, from 1 to `most`, that lead from `start` to `wanted`.

    A step and a comparison may each visit the whole term, so the search gives up after about `effort` nodes.
    """
    return steps_by(lambda fuel: ReferenceRun(start, semantics.arms, fuel), start, wanted, most, effort)


def steps_by(run_for: Callable[[int], ReferenceRun], start: Term, wanted: Term, most: int, effort: int) -> int | None:
    """Like `steps_between`, for any run from `start`. `run_for` starts that run with the given fuel."""
    nodes = sum(1 for _ in islice(distinct(start), effort))
    run = run_for(min(most, effort // (nodes + 1)))
    for _ in run:
        if run.term() == wanted:
            return run.steps
        if (effort := effort - len(run.latest.path)) < 0:  # the term may grow as it goes
            break
    return None
