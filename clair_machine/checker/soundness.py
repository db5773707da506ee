"""Warns where a well-typed program may get stuck or lose its type. Without these warnings it does neither.

Some cases show in the syntax. The others come from one fact: a step may narrow the type of a subterm, because an
argument may have a subtype and a `case` is replaced by one branch, and it may lower its grade. Most rules tolerate
that. The rules for attacks do not, since a higher bound on the attacker lowers the result's. Nor do those for payloads,
whose type is invariant and whose grade must be 1. So one walk works out, for each subterm, what later steps may do to
it.
"""

from collections.abc import Hashable
from math import inf
from typing import NamedTuple

from clair_machine.base.numbers import brief_text
from clair_machine.base.recursion import Recursive, unwind
from clair_machine.calculus import terms as t
from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.rules import ODDITIES
from clair_machine.calculus.types import UNIT, BeliefType, Function, MetaType, Type
from clair_machine.checker.contexts import Context
from clair_machine.checker.derivations import Derivation
from clair_machine.seam.findings import Code, Finding
from clair_machine.syntax.display import display

_STUCK_PAYLOAD = Code("stuck-payload", "The payload of `inl`, `inr` or `belief` needs a step, which it never gets.")
_UNSTABLE_PAYLOAD = Code("unstable-payload", "A payload's type or grade may change as the program runs.")
_CONF_NOT_NAT = Code("conf-not-nat", "`conf` has the type Nat, but gives the whole belief.")
_JUST_NOT_UNIT = Code("just-not-unit", "`just` has the type Unit, but gives a string.")
_DEFEATER_NOT_UNIT = Code("defeater-not-unit", "An attacker's payload is not of the type Unit.")
_OVERSTATED_BOUND = Code(
    "overstated-bound", "The bound of an attack takes a lower bound for the attacker's confidence."
)


class Prospects(NamedTuple):
    """What steps may do to a term, and to whatever is later taken out of it or returned by it.

    The numbers are like `Term.reach`, but count only the free variables that are a risk of that kind. So 0 means no
    risk, a binder takes off 1, and a risk that lies in the term itself is infinite.
    """

    inert: bool
    """It is a value once its variables are replaced."""
    exact: bool
    """It keeps its type, whatever arguments it is given."""
    narrowing: float
    """Its type may narrow, even if it is only given arguments that have just the type of the parameter."""
    doubt: float
    """Its grade may be or become less than 1, even if it is only given arguments of which that is not so."""
    change: float
    """Its type or grade may change by substitution alone."""

    @property
    def keeps_type(self) -> bool:
        return not self.narrowing


class Variable(NamedTuple):
    """What steps may do to the value of a variable. The fields correspond to those of `Prospects`."""

    exact: bool
    narrows: bool
    doubtful: bool
    changes: bool


class Leeway(NamedTuple):
    """What a value of some type may hold: bounds that can narrow, functions, and beliefs."""

    bounds: bool
    """Some value of it has, or can give, a narrower type."""
    functions: bool
    beliefs: bool


def soundness_warnings(derivation: Derivation) -> list[Finding]:
    analysis = _Analysis()
    unwind(analysis.visit(derivation))
    return list(analysis.found.values())


class _Analysis:
    """The walk that works out the `Prospects` of each subterm. It collects its warnings in `found`."""

    def __init__(self) -> None:
        self.found: dict[tuple[int, str], Finding] = {}
        self._context: Context[Variable] = Context()
        self._done: dict[tuple[int, Hashable], Prospects] = {}
        self._leeways: dict[int, Leeway] = {}
        self._texts: dict[int, str] = {}

    def visit(self, node: Derivation) -> Recursive[Prospects]:
        parts: list[Prospects] = []
        for premise, assumed in zip(node.premises, node.assumptions, strict=True):
            for kind, _ in assumed:
                variable = self._variable(node.term, kind, parts)
                self._context.push(variable, variable)
            key = (id(premise), self._context.key(premise.term))
            if key not in self._done:
                self._done[key] = yield self.visit(premise)
            parts.append(self._done[key])
            self._context.pop(len(assumed))
        self._judge(node, parts)
        return self._prospects(node, parts)

    def _variable(self, binder: t.Term, kind: Type, before: list[Prospects]) -> Variable:
        leeway = self._leeway(kind)
        if isinstance(binder, t.Lam):
            if isinstance(kind, MetaType):  # no closed term has this type, so the function is never called
                return Variable(exact=True, narrows=False, doubtful=False, changes=False)
            doubtful = leeway.bounds or leeway.functions  # a function has the grade of its body
            return Variable(not leeway.bounds, leeway.bounds, doubtful, doubtful)
        bound = before[0]
        narrows, doubtful = leeway.bounds and not bound.keeps_type, bound.doubt > 0
        changes = bound.change > 0 if bound.inert else narrows or doubtful
        return Variable(bound.exact or not leeway.bounds, narrows, doubtful, changes)

    def _prospects(self, node: Derivation, parts: list[Prospects]) -> Prospects:
        term = node.term
        if isinstance(term, t.Var):
            exact, narrows, doubtful, changes = self._context[term.index]
            return Prospects(True, exact, term.reach * narrows, term.reach * doubtful, term.reach * changes)
        inert, exact, narrowing, doubt, change = term.value_noun is not None, True, 0.0, 0.0, 0.0
        for part, binders in zip(parts, term.binders, strict=False):
            inert = inert and (part.inert or binders > 0)
            exact = exact and part.exact
            narrowing = max(narrowing, part.narrowing - binders)
            doubt = max(doubt, part.doubt - binders)
            change = max(change, part.change - binders)
        if node.subsumptions:
            narrowing = inf
        if isinstance(term, t.App):  # a body has already allowed for whatever its variable stands for
            exact = parts[0].exact
        elif isinstance(term, t.Let | t.Case):
            exact = all(body.exact for body in parts[1:]) and not node.subsumptions
        if isinstance(term, t.Undercut | t.Rebut) or (isinstance(term, t.Belief) and term.confidence != 1):
            doubt = inf
        leeway = self._leeway(node.type)
        exact = exact or not leeway.bounds or not (narrowing or leeway.functions)
        return Prospects(inert, exact, 0 if exact else narrowing, doubt, change)

    def _leeway(self, kind: Type) -> Leeway:
        known = self._leeways
        if id(kind) not in known:
            for part in distinct(kind, lambda node: [child for child in node.children() if id(child) not in known]):
                inner = [known[id(child)] for child in part.children()]
                bounds, functions, beliefs = (any(leeway[field] for leeway in inner) for field in range(3))
                if isinstance(part, BeliefType | MetaType):
                    bounds, beliefs = bounds or part.bound < 1, True
                elif isinstance(part, Function):
                    bounds, functions = bounds or inner[0].beliefs, True
                known[id(part)] = Leeway(bounds, functions, beliefs)
        return known[id(kind)]

    def _judge(self, node: Derivation, parts: list[Prospects]) -> None:
        term = node.term
        if isinstance(term, t.Inl | t.Inr | t.Belief) and not parts[0].inert:
            if term.payload.value_noun is None or isinstance(term.payload, t.Pair):  # else the inner one is to blame
                message = f"this payload is no value and never becomes one: {ODDITIES[1]}; bind it with `let` first"
                self._warn(_STUCK_PAYLOAD, term.payload, message, within=term)
        elif isinstance(term, t.Belief) and parts[0].change:
            message = (
                "this payload uses a variable whose value may have a grade below 1 or a narrower type, "
                "and a payload can bear neither"
            )
            self._warn(_UNSTABLE_PAYLOAD, term.payload, message, within=term)
        elif isinstance(term, t.Introspect) and _may_rise(node.premises[0], parts[0]):
            message = "the bound of this operand may rise, and its type becomes a payload, which cannot bear that"
            self._warn(_UNSTABLE_PAYLOAD, term.operand, message, within=term)
        elif isinstance(term, t.Conf):
            self._warn(_CONF_NOT_NAT, term, "conf has the type Nat, but gives back the whole belief")
        elif isinstance(term, t.Just):
            self._warn(_JUST_NOT_UNIT, term, "just has the type Unit, but gives a string")
        elif isinstance(term, t.Undercut | t.Rebut):
            self._judge_attack(term, node.premises[0], node.premises[1], *parts)

    def _judge_attack(self, term: t.Term, target: Derivation, attacker: Derivation, *prospects: Prospects) -> None:
        assert isinstance(target.type, BeliefType) and isinstance(attacker.type, BeliefType)
        claim, least = attacker.type.payload, attacker.type.bound
        if isinstance(term, t.Undercut) and claim != UNIT:
            text = self._texts.get(id(claim)) or self._texts.setdefault(id(claim), display(claim, budget=20))
            message = f"Lean's rule asks for an attacker whose payload is Unit, and this one's is {text}"
            self._warn(_DEFEATER_NOT_UNIT, attacker.term, message, within=term)
        stays_zero = target.type.bound == 0 and prospects[0].keeps_type and (isinstance(term, t.Undercut) or least > 0)
        if _may_rise(attacker, prospects[1]) and not stays_zero:
            message = (
                f"the bound of this {term.tag} may be overstated: it takes the attacker's confidence to be "
                f"{brief_text(least)}, which is only a lower bound"
            )
            self._warn(_OVERSTATED_BOUND, attacker.term, message, within=term)

    def _warn(self, code: Code, culprit: t.Term, message: str, within: t.Term | None = None) -> None:
        self.found[id(within or culprit), code] = code.finding(message, culprit.origin)


def _may_rise(premise: Derivation, prospects: Prospects) -> bool:
    return isinstance(premise.type, BeliefType | MetaType) and premise.type.bound < 1 and not prospects.keeps_type
