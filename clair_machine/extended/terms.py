"""The terms that the extended language adds, apart from those written as calls, which calls.py declares."""

from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

from clair_machine.base.caching import cached_property
from clair_machine.calculus.justifications import Justification
from clair_machine.calculus.methods import Method
from clair_machine.calculus.nodes import constructor, under
from clair_machine.calculus.substitution import subst0
from clair_machine.calculus.terms import App, Belief, Lam, LitNat, Term


def _require(holds: object, complaint: str) -> None:
    if not holds:
        raise ValueError(complaint)


@constructor("litNeg")
class LitNeg(Term):
    """A negative integer. The others are `LitNat`s, so each integer has one term."""

    value_noun = LitNat.value_noun
    magnitude: int

    def __attrs_post_init__(self) -> None:
        _require(self.magnitude > 0, "`litNeg` takes a magnitude above 0")
        Term.__attrs_post_init__(self)

    @property
    def value(self) -> int:
        return -self.magnitude


@constructor("litConf")
class LitConf(Term):
    value_noun = "a confidence"
    value: Fraction


@constructor("")
class Binary(Term):
    symbol: ClassVar[str]
    left: Term
    right: Term


@constructor("")
class Unary(Term):
    operand: Term


@constructor("add")
class Add(Binary):
    symbol = "+"


@constructor("sub")
class Sub(Binary):
    symbol = "-"


@constructor("mul")
class Mul(Binary):
    symbol = "*"


@constructor("div")
class Div(Binary):
    symbol = "/"


@constructor("mod")
class Mod(Binary):
    symbol = "%"


@constructor("eq")
class Eq(Binary):
    symbol = "=="


@constructor("ne")
class Ne(Binary):
    symbol = "!="


@constructor("lt")
class Lt(Binary):
    symbol = "<"


@constructor("le")
class Le(Binary):
    symbol = "<="


@constructor("gt")
class Gt(Binary):
    symbol = ">"


@constructor("ge")
class Ge(Binary):
    symbol = ">="


@constructor("and")
class And(Binary):
    needs_only_head = True
    symbol = "&&"


@constructor("or")
class Or(Binary):
    needs_only_head = True
    symbol = "||"


@constructor("concat")
class Concat(Binary):
    symbol = "++"


@constructor("neg")
class Neg(Unary):
    pass


@constructor("not")
class Not(Unary):
    pass


@constructor("if")
class If(Term):
    needs_only_head = True
    condition: Term
    consequent: Term
    alternative: Term


@constructor("fix")
class Fix(Unary):
    """The fixed point of a function from functions to functions. It is a value, and unrolls only when called."""

    value_noun = Lam.value_noun
    is_fixed_point = True

    @cached_property
    def unrolled(self) -> Term:
        return subst0(self.operand.body, self) if isinstance(self.operand, Lam) else App(self.operand, self)


@constructor("nil")
class Nil(Term):
    value_noun = "a list"


@constructor("cons")
class Cons(Binary):
    value_noun = Nil.value_noun
    symbol = "::"


@constructor("match")
class Match(Term):
    needs_only_head = True
    scrutinee: Term
    if_empty: Term
    otherwise: Term = under(2)  # the head is index 1, and the tail index 0


@constructor("beliefOf")
class BeliefOf(Term):
    """A belief whose confidence is still to be computed."""

    payload: Term
    confidence: Term
    justification: Justification


@constructor("metaBelief")
class MetaBelief(Term):
    """A belief about a belief. A plain `Belief` has level 0."""

    value_noun = "a belief about a belief"
    payload: Term
    level: int
    confidence: Fraction
    justification: Justification

    def __attrs_post_init__(self) -> None:
        _require(self.level > 0, "`metaBelief` takes a level above 0")
        Term.__attrs_post_init__(self)


@constructor("")
class Combination(Term):
    premises: tuple[Term, ...]
    method: Method

    def __attrs_post_init__(self) -> None:
        _require(self.premises, f"`{self.tag}` takes at least one belief")
        Term.__attrs_post_init__(self)


@constructor("deriveAll")
class DeriveAll(Combination):
    """`derive` of other than two premises, or with `using`."""


@constructor("deriveBy")
class DeriveBy(Combination):
    name: str
    function: Term


@constructor("aggregateAll")
class AggregateAll(Combination):
    """`aggregate` of other than two beliefs, or with `using`."""


AnyBelief = Belief | MetaBelief
Integer = LitNat | LitNeg

TERMS: tuple[type[Term], ...] = tuple(
    kind
    for kind in list(globals().values())
    if isinstance(kind, type) and issubclass(kind, Term) and kind.__module__ == __name__ and kind.tag
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> type[Term]:
        """Gives the constructors that pickles of 13676c7 look for here."""
        if name not in ("Oplus", "Min", "Prov", "Inv", "Valid", "Use", "Decide"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from clair_machine.extended import calls  # it imports this module

        return getattr(calls, name)
