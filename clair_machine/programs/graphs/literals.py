"""Finds the beliefs that are written in a term, whichever semantics declares their constructor."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeGuard, TypeVar

from clair_machine.calculus.justifications import Justification
from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.terms import Belief, Term

SomeTerm = TypeVar("SomeTerm", bound=Term)


def is_belief(term: object) -> TypeGuard[Belief]:
    """Whether a term has a number for its confidence. If so, it has all the fields of a `Belief`, and perhaps more."""
    return type(getattr(term, "confidence", None)) is Fraction


def changed(belief: SomeTerm, **fields: Any) -> SomeTerm:
    """A copy of a belief with some fields replaced. The others, such as its level, are kept."""
    return belief.with_fields(fields.get(slot.name, getattr(belief, slot.name)) for slot in belief.slots)


def stated_reason(term: Term) -> Justification | None:
    """The justification written at the root of a term. The confidence beside it may still have to be computed."""
    return getattr(term, "justification", None)


def stated_sources(term: Term) -> list[str]:
    """The sources of all the beliefs that are written in a term, whether or not a run comes to them."""
    reasons = [stated_reason(part) for part in distinct(term, subterms) if isinstance(part, Term)]
    return list(dict.fromkeys(reason.source for reason in reasons if reason and reason.source is not None))


def subterms(term: Term) -> Sequence[Term]:
    return term.subterms()
