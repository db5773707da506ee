"""How a term remembers the `#semantics` directive of the program that it came from.

The library marks each term that it hands out. The mark takes no part in equality, hashing or JSON, and the
evaluators never look at it.
"""

from typing import NamedTuple

from attrs import evolve

from clair_machine.base.errors import Source
from clair_machine.base.runs import Result
from clair_machine.calculus.arms import Step
from clair_machine.calculus.nodes import Node
from clair_machine.calculus.terms import Term, set_mark
from clair_machine.programs.semantics import LEAN
from clair_machine.seam.findings import Finding


class Mark(NamedTuple):
    """The semantics under which a term was read or reached."""

    semantics: str
    followed: bool = True
    """False if only a `semantics=` argument chose it, since an argument holds for its own call alone."""
    findings: tuple[Finding, ...] = ()
    """What was found when the program was read."""


DEFAULT = Mark(LEAN.name)


class DirectedSource(Source):
    """The text of a program that has a directive. Through its origin, each subterm finds the directive too."""

    semantics: str


def directed(source: Source, semantics: str) -> Source:
    """`source`, with a record of the semantics that its directive names."""
    copy = DirectedSource(*source)
    copy.semantics = semantics
    return copy


def mark_of(node: Node) -> Mark:
    """The node's own mark, or else that of the text in which it was written."""
    mark: Mark | None = getattr(node, "_mark", None)
    if mark is not None:
        return mark
    if isinstance(node, Term) and node.origin and isinstance(node.origin.source, DirectedSource):
        return Mark(node.origin.source.semantics)
    return DEFAULT


def overridden(mark: Mark, semantics: str | None) -> Mark:
    """The mark for what a call gives, when its input has `mark` and its `semantics=` argument is `semantics`."""
    if semantics is None:
        return mark if mark.followed else DEFAULT._replace(findings=mark.findings)
    if semantics == mark.semantics:
        return mark
    return Mark(semantics, semantics == LEAN.name, mark.findings)


def marked(term: Term, mark: Mark) -> Term:
    """An equal term that has `mark`. Terms are shared between programs, so the mark goes on a copy of the root."""
    if mark_of(term) == mark:
        return term
    copy = term.with_fields(term.fields())
    set_mark(copy, mark)
    return copy


def marked_step(step: Step, mark: Mark) -> Step:
    """`step` with `mark` on each of its three terms."""
    term, redex, result = marked(step.term, mark), marked(step.redex, mark), marked(step.result, mark)
    if term is step.term and redex is step.redex and result is step.result:
        return step
    return Step(step.rule, step.context, term, step.path, redex, result)


def marked_result(result: Result, mark: Mark) -> Result:
    """`result` with `mark` on its last term, and with the mark's findings."""
    return evolve(result, term=marked(result.term, mark), findings=list(mark.findings))
