"""Applies typing rules to a term, and offers the operations from which the rules of both semantics are written."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias, TypeVar

from attrs import frozen

from clair_machine.base.errors import ClairError, LimitError
from clair_machine.base.limits import current_limits
from clair_machine.base.numbers import brief_text
from clair_machine.base.recursion import Recursive, unwind
from clair_machine.calculus.confidence import ONE
from clair_machine.calculus.nodes import Node, distinct, leaves
from clair_machine.calculus.terms import Term
from clair_machine.calculus.types import OMITTED, Type
from clair_machine.checker.contexts import Context
from clair_machine.checker.derivations import Assumption, Derivation, IllTyped, Judgement, Working
from clair_machine.checker.filling import Filler, Gaps, inferred
from clair_machine.checker.subtyping import Subtyping
from clair_machine.checker.unification import BOUND_SHAPES, SHAPES, ShapeRules
from clair_machine.seam.findings import Finding
from clair_machine.syntax.display import display
from clair_machine.syntax.printing import Notation

Shape = TypeVar("Shape", bound=Type)
Function = TypeVar("Function", bound=Callable[..., Any])

Conclude: TypeAlias = Callable[..., Type]
"""A typing rule. It is given the `Inference`, the term's labels and then its premises, and gives the term's type."""

Bind: TypeAlias = Callable[..., Sequence[Assumption]]
"""What a subterm under binders may assume. It is given the same, with only the premises before that subterm."""

_TYPE_BUDGET = 40
_MOST_STALE = 50_000
_LONGEST_NUMBERS_KEPT = 5_000
"""A derivation keeps all its numbers, so their digits together are held to this many times the limit on one."""


class Formula(NamedTuple):
    """An operation on confidences, and the template that shows its arithmetic."""

    template: str
    compute: Callable[..., Fraction]


def adder(table: dict[type[Term], Any]) -> Callable[..., Callable[[Function], Function]]:
    """The decorator `@rule(Constructor, ...)`, which adds to `table`."""

    def rule(*constructors: type[Term]) -> Callable[[Function], Function]:
        def add(function: Function) -> Function:
            table.update(dict.fromkeys(constructors, function))
            return function

        return add

    return rule


@frozen
class TypeSystem:
    """The typing rules of one semantics."""

    name: str
    rules: Mapping[type[Term], Conclude]
    binders: Mapping[type[Term], Bind]
    subtyping: type[Subtyping]
    notation: Notation
    grade: Callable[["Inference"], Fraction | None] | None = None
    warnings_of: Callable[[Derivation], list[Finding]] = lambda _: []
    shapes: tuple[ShapeRules, ShapeRules] = (SHAPES, BOUND_SHAPES)
    """The rules for inferring the types that were left out."""

    def check(self, term: Term) -> Judgement:
        """The type of a closed term, with types that were left out inferred. Raises `IllTyped` if it has none."""
        return _Walk(self).check(term)


class _TypeLeftOut(Exception):
    """Stops a walk at the first type that was left out, so that a program with none pays nothing for inference."""


class _Walk:
    """Derives types and caches them, so that a term that shares most of its parts with the last is checked quickly."""

    def __init__(self, system: TypeSystem, gaps: Gaps | None = None) -> None:
        self.system = system
        self._filler = Filler(gaps) if gaps else None
        self.types = system.subtyping()
        self.context: Context[Assumption] = Context()
        self.well_formed: set[int] = set()
        self._done: dict[Hashable, Derivation] = {}
        self._room = self._digits = self._stale_digits = 0
        self._most_digits = _LONGEST_NUMBERS_KEPT * current_limits().digits

    def check(self, term: Term) -> Judgement:
        self._stale_digits, self._digits = self._stale_digits + self._digits, 0
        if len(self._done) > self._room > 0 or self._stale_digits > self._most_digits // 4:
            # Afresh, to let go of the terms that are long gone.
            return _Walk(self.system, self._filler.gaps if self._filler else None).check(term)
        self.context.pop(len(self.context))  # what an ill-typed term left behind
        try:
            derivation = unwind(self.derive(self._filler.filled(term) if self._filler else term))
        except _TypeLeftOut:
            derivation = None
        except IllTyped as error:
            error.hint = error.hint or (self._filler.remark() if self._filler and not term.reach else None)
            raise
        if derivation is None:
            return _Walk(self.system, inferred(term, *self.system.shapes, self.system.subtyping())).check(term)
        self._room = self._room or 2 * len(self._done) + _MOST_STALE
        return Judgement(derivation, self.types, self.system.warnings_of, self.check)

    def derive(self, term: Term) -> Recursive[Derivation]:
        system, context = self.system, self.context
        if (rule := system.rules.get(type(term))) is None:
            raise self.foreign(term, term)
        use = Inference(self, term)
        labels, premises = term.labels(), use.premises
        assumptions = []
        for subterm, binders in term.scoped():
            assumed = tuple(system.binders[type(term)](use, *labels, *premises)) if binders else ()
            for kind, grade in assumed:
                context.push(Assumption(kind, grade), (id(kind), grade and grade.as_integer_ratio()))
            premises.append(self._done.get(context.key(subterm)) or (yield self.derive(subterm)))
            context.pop(binders)
            assumptions.append(assumed)
        try:
            kind = self.types.kept(rule(use, *labels, *premises))
        except LimitError as error:
            message = error.message.replace("a computed number", f"a number in the type of this `{term.tag}`")
            raise LimitError(message, term.origin, error.hint) from None
        grade = system.grade(use) if system.grade else None
        subsumptions = tuple(use.subsumptions.values())
        done = Derivation(term, kind, grade, tuple(premises), tuple(assumptions), tuple(use.workings), subsumptions)
        self._done[context.key(term)] = done
        return done

    def count_digits(self, number: Fraction) -> None:
        self._digits += (number.numerator.bit_length() + number.denominator.bit_length()) * 3 // 10
        if self._digits > self._most_digits:
            limit = f"{_LONGEST_NUMBERS_KEPT:,} times the limit of {current_limits().digits:,} digits in one number"
            why = "Each link in a chain of uncertain values lengthens the bounds and grades after it."
            message = f"the numbers of this derivation together pass {limit}\n  {why}"
            raise LimitError(message, hint="raise the limit with --max-digits N")

    def foreign(self, node: Node, within: Term) -> ClairError:
        message = f"`{node.tag}` is no part of the {self.system.name} semantics"
        return ClairError(message, within.origin, "check the term under the semantics that it was read under")


class Inference:
    """One application of a typing rule. If a premise fails, its methods raise an error that points at the source."""

    __slots__ = ("_walk", "context", "premises", "subsumptions", "term", "types", "workings")

    def __init__(self, walk: _Walk, term: Term) -> None:
        self._walk = walk
        self.context = walk.context
        self.types = walk.types
        self.term = term
        self.premises: list[Derivation] = []
        self.workings: list[Working] = []
        self.subsumptions: dict[tuple[int, int], tuple[Type, Type]] = {}

    @property
    def certain(self) -> Fraction | None:
        """The grade 1, where there are grades."""
        return ONE if self._walk.system.grade else None

    def work(self, label: str, formula: Formula, *operands: Fraction) -> Fraction:
        """Computes a number, and records the arithmetic for the derivation."""
        result = formula.compute(*operands)
        self._walk.count_digits(result)
        self.workings.append(Working(label, formula.template, operands, result))
        return result

    def written(self, kind: Type) -> Type:
        """Checks a type from the program's text, in which every bound must lie in [0, 1], and interns it."""
        if kind is OMITTED:
            raise _TypeLeftOut
        seen = self._walk.well_formed
        for part in distinct(kind, lambda node: () if id(node) in seen else node.children()):
            if type(part) not in self.types.variances:
                raise self._walk.foreign(part, self.term)
            for leaf in leaves(part):
                if isinstance(leaf, Fraction):
                    self.in_range(leaf, "every bound in a written type")
            seen.add(id(part))
        return self.types.kept(kind)

    def in_range(self, number: Fraction, role: str) -> Fraction:
        if not 0 <= number.numerator <= number.denominator:
            raise self.failure(f"{role} must lie in [0, 1], and {brief_text(number)} does not")
        return number

    def shaped(self, premise: Derivation, shape: type[Shape], role: str, expected: str) -> Shape:
        """The type of `premise`, which must have this constructor. `expected` is a noun, a colon and a pattern."""
        if not isinstance(premise.type, shape):
            noun, _, pattern = expected.partition(": ")
            raise self.failure(f"{role} must be {noun}", premise, expected=pattern, found=premise.type)
        return premise.type

    def fits(self, premise: Derivation, needed: Type, demand: str, found: Type | None = None) -> None:
        """Checks that `premise`, or the part of its type that is `found`, has a subtype of `needed`."""
        found, needed = self.types.kept(found or premise.type), self.types.kept(needed)
        if not self.types.is_subtype(found, needed):
            parts = self.types.mismatch(found, needed)
            inner = (
                f"{self.shown(parts[0])} is no subtype of {self.shown(parts[1])}" if parts != (found, needed) else None
            )
            raise self.failure(demand, premise, inner, self.types.reason(*parts), expected=needed, found=found)
        self._subsume(found, needed)

    def joined(self, noun: str, first: Type, others: Sequence[tuple[Derivation, Type]]) -> Type:
        """The least common supertype of `first` and the others, each of which comes with the premise to blame."""
        common = first = self.types.kept(first)
        for premise, kind in others:
            if (wider := self.types.join(common, self.types.kept(kind))) is None:
                raise self.failure(f"{noun} must have a common supertype", premise, this=kind, other=common)
            common = wider
        for kind in (first, *(self.types.kept(kind) for _, kind in others)):
            self._subsume(kind, common)
        return common

    def _subsume(self, smaller: Type, larger: Type) -> None:
        if smaller is not larger:
            self.subsumptions[id(smaller), id(larger)] = (smaller, larger)

    def failure(self, demand: str, at: Derivation | None = None, /, *notes: str | None, **types: Any) -> IllTyped:
        """Builds the error for a premise that fails. Each of `types` gets a line, labelled with its keyword."""
        culprit = at.term if at else self.term
        origin = culprit.origin or self.term.origin
        rows = types if origin else {"in": self.term, **types}  # with no source to point at, show the term
        margin = max(map(len, rows), default=0) + 2
        lines = [f"  {label + ':':{margin}}{self.shown(shown)}" for label, shown in rows.items()]
        return IllTyped("\n".join([f"rule {self.term.tag}: {demand}", *lines, *(f"  {n}" for n in notes if n)]), origin)

    def shown(self, node: Node | str) -> str:
        return (
            node if isinstance(node, str) else display(node, budget=_TYPE_BUDGET, notation=self._walk.system.notation)
        )
