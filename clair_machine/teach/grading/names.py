"""Functions kept by name: after `let f = λ… in`, a later line may go on writing `f` for the function."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from clair_machine.calculus.arms import Step
from clair_machine.calculus.runs import ReferenceRun
from clair_machine.calculus.terms import Lam, Let, Term
from clair_machine.programs.semantics import Semantics
from clair_machine.syntax.naming import binder_of

Names: TypeAlias = Mapping[str, Term]

_STEPS_AHEAD = 100


def defined_by(steps: Iterable[Step]) -> dict[str, Term]:
    """The closed functions that these steps bind by `let`. The last of one name counts."""
    lets = (step.redex for step in steps if isinstance(step.redex, Let))
    functions = (let for let in lets if let.bound.value_noun == Lam.value_noun and not let.bound.reach)
    return {binder_of(let).name: let.bound for let in functions if binder_of(let).name}


def usable_after(term: Term, names: Names, semantics: Semantics, *, latest: bool = False) -> Names:
    """The names for the line after `term`: that of the next step, else those so far, else those of later steps.

    With `latest`, a later definition wins, as it may after several steps.
    """
    run = ReferenceRun(term, semantics.arms, _STEPS_AHEAD)
    steps = [run.latest for _ in run]
    return {**defined_by(reversed(steps)), **names, **defined_by(steps if latest else steps[:1])}
