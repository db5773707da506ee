"""Lean's `stepFn`, arm by arm in its order.

Each arm names its context rules and then states its computation rules. No arm exists for `inl`, `inr` or
`belief`: nothing steps inside them (oddity 1). spec/semantics.md lists the oddities.
"""

from clair_machine.calculus import confidence
from clair_machine.calculus import terms as t
from clair_machine.calculus.arms import Arm, Arms, Contraction, Hole, Step, adder, plug
from clair_machine.calculus.justifications import Aggregated, ByRule, RebuttedBy, UndercutBy
from clair_machine.calculus.substitution import subst0
from clair_machine.calculus.terms import Belief, Inl, Inr, Lam, LitString, Pair, Term

ARMS: dict[type[Term], Arm] = {}
arm = adder(ARMS)


@arm(t.App, "app1", "app2")
def app(f: Term, v: Term) -> Contraction:
    return ("beta", subst0(f.body, v)) if isinstance(f, Lam) and v.is_value else None


@arm(t.Pair, "pair1", "pair2")
def pair(_left: Term, _right: Term) -> Contraction:
    return None


@arm(t.Fst, "fstCtx")
def fst(p: Term) -> Contraction:
    return ("fstPair", p.left) if isinstance(p, Pair) and p.is_value else None


@arm(t.Snd, "sndCtx")
def snd(p: Term) -> Contraction:
    return ("sndPair", p.right) if isinstance(p, Pair) and p.is_value else None


@arm(t.Case, "caseCtx")
def case(v: Term, left: Term, right: Term) -> Contraction:
    if isinstance(v, Inl) and v.is_value:
        return "caseInl", subst0(left, v.payload)
    if isinstance(v, Inr) and v.is_value:
        return "caseInr", subst0(right, v.payload)
    return None


@arm(t.Let, "letCtx")
def let_in(v: Term, body: Term) -> Contraction:
    return ("letBeta", subst0(body, v)) if v.is_value else None


@arm(t.Val, "valCtx")
def val(b: Term) -> Contraction:
    return ("valBelief", b.payload) if isinstance(b, Belief) and b.is_value else None


@arm(t.Conf, "confCtx")
def conf(b: Term) -> Contraction:
    return ("confBelief", b) if isinstance(b, Belief) and b.is_value else None


@arm(t.Just, "justCtx")
def just(b: Term) -> Contraction:
    return ("justBelief", LitString(b.justification.text())) if isinstance(b, Belief) and b.is_value else None


@arm(t.Derive, "derive1", "derive2")
def derive(a: Term, b: Term) -> Contraction:
    if isinstance(a, Belief) and isinstance(b, Belief) and a.is_value and b.is_value:
        c = confidence.times(a.confidence, b.confidence)
        j = ByRule("derive", (a.justification, b.justification))
        return "deriveBeliefs", Belief(Pair(a.payload, b.payload), c, j)
    return None


@arm(t.Aggregate, "aggregate1", "aggregate2")
def aggregate(a: Term, b: Term) -> Contraction:
    if isinstance(a, Belief) and isinstance(b, Belief) and a.is_value:  # b's payload is never read (oddity 3)
        c = confidence.oplus(a.confidence, b.confidence)
        return "aggregateBeliefs", Belief(a.payload, c, Aggregated((a.justification, b.justification)))
    return None


@arm(t.Undercut, "undercut1", "undercut2")
def undercut(a: Term, b: Term) -> Contraction:
    if isinstance(a, Belief) and isinstance(b, Belief) and a.is_value and b.is_value:
        c = confidence.undercut(a.confidence, b.confidence)
        return "undercutBeliefs", Belief(a.payload, c, UndercutBy(a.justification, b.justification))
    return None


@arm(t.Rebut, "rebut1", "rebut2")
def rebut(a: Term, b: Term) -> Contraction:
    if isinstance(a, Belief) and isinstance(b, Belief) and a.is_value and b.is_value:
        c = confidence.rebut(a.confidence, b.confidence)
        return "rebutBeliefs", Belief(a.payload, c, RebuttedBy(a.justification, b.justification))
    return None


@arm(t.Introspect, "introspectCtx")
def introspect(v: Term) -> Contraction:
    return ("introspectValue", v) if v.is_value else None


def step(term: Term, arms: Arms = ARMS) -> Step | None:
    """Fire at the root if a rule fits there. Otherwise step inside the first operand that can step, even if one
    before it is stuck (oddity 2). `stepFn` recurses for that; a stack stands in, so that any depth works."""
    pending: list[tuple[Term, Hole | None]] = [(term, None)]
    while pending:
        focus, hole = pending.pop()
        if not focus.is_value and (arm := arms.get(type(focus))):
            if contraction := arm.contract(focus):
                return plug(hole, focus, *contraction)
            pending += reversed([(operand, Hole(focus, arm, at, hole)) for at, operand in arm.ways_in(focus)])
    return None
