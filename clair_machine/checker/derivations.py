"""What the checker gives: a judgement with its derivation and its warnings, or an error."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from attrs import frozen

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import ClairError
from clair_machine.base.numbers import brief_text, operand_text
from clair_machine.calculus.terms import Term
from clair_machine.calculus.types import Type
from clair_machine.checker.subtyping import Subtyping
from clair_machine.seam.findings import Finding
from clair_machine.syntax.display import display


class IllTyped(ClairError):
    """A premise of a typing rule fails."""


class Assumption(NamedTuple):
    """What the context says of one variable."""

    type: Type
    grade: Fraction | None


class Working(NamedTuple):
    """How one number of a conclusion was computed."""

    label: str
    template: str
    """The sum, with `{0}`, `{1}` and so on for the operands."""
    operands: tuple[Fraction, ...]
    result: Fraction

    def __str__(self) -> str:
        operands = [operand_text(operand, tight=True) for operand in self.operands]
        return f"{self.template.format(*operands)} = {brief_text(self.result)}"


@frozen(eq=False, repr=False, weakref_slot=False)
class Derivation:
    """One use of a typing rule. It has a premise for each subterm, in order; a shared subterm shares its premise."""

    term: Term
    type: Type
    grade: Fraction | None
    premises: tuple["Derivation", ...]
    assumptions: tuple[tuple[Assumption, ...], ...]
    """For each premise, what it adds to the context, the outermost binder first."""
    workings: tuple[Working, ...]
    subsumptions: tuple[tuple[Type, Type], ...]
    """Each type that stood in for a proper supertype, with that supertype."""

    @property
    def rule(self) -> str:
        """As in Lean's `HasType`, a rule has the name of its constructor."""
        return self.term.tag

    def __repr__(self) -> str:
        return f"<derivation by {self.rule}>"


@frozen(eq=False, repr=False)
class Judgement:
    """`⊢ term : type @ confidence`."""

    derivation: Derivation
    _types: Subtyping
    _warnings_of: Callable[[Derivation], list[Finding]]
    recheck: Callable[[Term], "Judgement"]
    """Checks another term, and spends no time on the subterms that it shares with this one."""
    read_findings: tuple[Finding, ...] = ()

    @property
    def type(self) -> Type:
        return self.derivation.type

    @property
    def confidence(self) -> Fraction | None:
        """The grade after the `@`, under a semantics that has grades."""
        return self.derivation.grade

    @cached_property
    def warnings(self) -> list[Finding]:
        return self._warnings_of(self.derivation)

    @property
    def findings(self) -> list[Finding]:
        """What was found when the program was read, and then the warnings."""
        return [*self.read_findings, *self.warnings]

    def refines(self, other: "Judgement") -> bool:
        """Whether this type is a subtype of the other's."""
        return self._types.is_subtype(self.type, self._types.kept(other.type))

    def __repr__(self) -> str:
        return f"<Judgement: {display(self.type)}{at_grade(self.confidence)}>"


def at_grade(grade: Fraction | None) -> str:
    """What follows a type, under a semantics that has grades."""
    return "" if grade is None else f" @ {brief_text(grade)}"
