"""Warns when `aggregate` counts a source twice, or drops a payload.

Neither shows in a type, so the term is interpreted abstractly: every function body and every branch is visited with
unknown values left open, and a body is visited again for each call. Calls can multiply without end, so the repeated
visits have a budget. A warning is raised only for what is seen, so some may be missed once the budget is spent.
"""

from typing import Any

from attrs import define

from clair_machine.base.errors import clipped
from clair_machine.base.recursion import Recursive, unwind
from clair_machine.calculus import terms as t
from clair_machine.calculus.confidence import ONE
from clair_machine.calculus.justifications import UNSTATED, Axiom, Justification, RebuttedBy, UndercutBy
from clair_machine.calculus.nodes import Node, distinct
from clair_machine.calculus.sources import COUNTED_TWICE
from clair_machine.machine.environments import EMPTY, Env, extended, lookup
from clair_machine.seam.findings import Code, Finding
from clair_machine.syntax.display import display

_EVIDENCE_DROPPED = Code("evidence-dropped", "`aggregate` counts a belief in something else than it keeps.")

_FURTHER_VISITS = 50_000
_LITERALS = (t.LitNat, t.LitBool, t.LitString, t.LitUnit)


@define(eq=False, weakref_slot=False)
class Outline:
    """An abstract value: what is known of a value without running the program."""

    maker: t.Term | None = None
    """A term with its constructor, or None if that is not known."""
    parts: tuple["Outline", ...] = ()
    env: Env = EMPTY
    sources: int | None = None
    """For a belief, a bit for each source that supports it."""
    settled: bool = False
    """It is a belief whose confidence is 0 or 1, which counting twice does not change."""


def evidence_warnings(term: t.Term) -> list[Finding]:
    """The warnings about evidence in `term`, which must be well typed."""
    interpreter = _Interpreter()
    unwind(interpreter.visit(term, EMPTY))
    return list(interpreter.found.values())


class _Interpreter:
    """The abstract interpreter. It collects its warnings in `found`."""

    def __init__(self) -> None:
        self.found: dict[tuple[int, str], Finding] = {}
        self._budget = _FURTHER_VISITS
        self._visited: set[int] = set()
        self._closed: dict[int, Outline] = {}
        self._names: list[str | None] = []
        """For each bit, the name of its source."""
        self._bits: dict[str, int] = {}
        self._named: dict[int, int] = {}
        self._differences: dict[tuple[Outline, Outline], tuple[t.Term, t.Term] | None] = {}

    def visit(self, term: t.Term, env: Env) -> Recursive[Outline]:
        if isinstance(term, t.Var):
            return lookup(env, term)  # type: ignore[return-value]
        if id(term) in self._closed:
            return self._closed[id(term)]
        first = id(term) not in self._visited
        self._visited.add(id(term))
        self._budget -= not first
        if self._budget < 0 and not first:
            return Outline()
        operands = []
        for subterm, binders in term.scoped():
            if not binders:
                operands.append((yield self.visit(subterm, env)))
        outline: Outline
        if isinstance(term, t.Lam):
            if first:
                yield self.visit(term.body, _with(env, Outline()))
            outline = Outline(term, env=env)
        elif isinstance(term, t.Let):
            outline = yield self.visit(term.body, _with(env, operands[0]))
        elif isinstance(term, t.App) and isinstance(called := operands[0].maker, t.Lam):
            outline = yield self.visit(called.body, _with(operands[0].env, operands[1]))
        elif isinstance(term, t.Case):
            outline = yield self._case(term, operands[0], env)
        else:
            outline = self._result(term, operands)
        if not term.reach:
            self._closed[id(term)] = outline
        return outline

    def _case(self, term: t.Case, scrutinee: Outline, env: Env) -> Recursive[Outline]:
        taken = Outline()
        for tag, branch in ((t.Inl, term.left), (t.Inr, term.right)):
            if isinstance(scrutinee.maker, tag):
                taken = yield self.visit(branch, _with(env, scrutinee.parts[0]))
            elif scrutinee.maker is None or id(branch) not in self._visited:
                yield self.visit(branch, _with(env, Outline()))
        return taken

    def _result(self, term: t.Term, operands: list[Outline]) -> Outline:
        if isinstance(term, t.Belief):
            sources = self._sources_in(term.justification) or self._new_source(None)
            return Outline(term, tuple(operands), sources=sources, settled=term.confidence in (0, 1))
        if term.value_noun:
            return Outline(term, tuple(operands))
        if isinstance(term, t.Fst | t.Snd):
            return _parts(operands[0], 2)[isinstance(term, t.Snd)]
        if isinstance(term, t.Val):
            return _parts(operands[0], 1)[0]
        if not isinstance(term, t.Derive | t.Aggregate | t.Undercut | t.Rebut):
            return Outline()
        left, right = operands
        if isinstance(term, t.Undercut | t.Rebut):  # an attacker is no evidence for the claim
            return Outline(_A_BELIEF, _parts(left, 1), sources=self._sources(left))
        if isinstance(term, t.Aggregate):
            self._judge(term, left, right)
            payload = _parts(left, 1)[0]
        else:
            payload = Outline(_A_PAIR, (*_parts(left, 1), *_parts(right, 1)))
        sources = self._sources(left) | self._sources(right)
        return Outline(_A_BELIEF, (payload,), sources=sources, settled=left.settled and right.settled)

    def _judge(self, term: t.Aggregate, left: Outline, right: Outline) -> None:
        if (twice := self._sources(left) & self._sources(right)) and not (left.settled or right.settled):
            name = self._names[twice.bit_length() - 1]
            source = "the same belief" if name is None else f"the source `{clipped(name)}`"
            message = f"both operands rest on {source}, which aggregate counts twice"
            self.found.setdefault((id(term), "twice"), COUNTED_TWICE.finding(message, term.origin))
        if (id(term), "dropped") not in self.found and (
            differing := unwind(self._difference(_parts(left, 1)[0], _parts(right, 1)[0]))
        ):
            kept, dropped = (clipped(display(part, budget=8), 40) for part in differing)
            message = f"the payloads differ ({kept} against {dropped}): aggregate drops the second, yet counts it"
            self.found[id(term), "dropped"] = _EVIDENCE_DROPPED.finding(message, term.origin)

    def _difference(self, a: Outline, b: Outline) -> Recursive[tuple[t.Term, t.Term] | None]:
        """Finds two parts of `a` and `b` that are known to differ. Functions are never compared."""
        if a is b or a.maker is None or b.maker is None:
            return None
        if type(a.maker) is not type(b.maker) or (isinstance(a.maker, _LITERALS) and a.maker != b.maker):
            return a.maker, b.maker
        if (a, b) not in self._differences:
            found = None
            for x, y in zip(a.parts, b.parts, strict=True):
                found = found or (yield self._difference(x, y))
            self._differences[a, b] = found
        return self._differences[a, b]

    def _sources(self, belief: Outline) -> int:
        """The sources of a belief, as bits. A belief of which nothing is known gets a new source of its own."""
        if belief.sources is None:
            belief.sources = self._new_source(None)
        return belief.sources

    def _sources_in(self, reason: Justification) -> int:
        known = self._named
        for part in distinct(reason, lambda node: () if id(node) in known else _support(node)):
            if id(part) not in known:
                bits = 0
                for child in _support(part):
                    bits |= known[id(child)]
                if isinstance(part, Axiom) and part.name != UNSTATED.name:
                    bits = self._bits.get(part.name) or self._bits.setdefault(part.name, self._new_source(part.name))
                known[id(part)] = bits
        return known[id(reason)]

    def _new_source(self, name: str | None) -> int:
        self._names.append(name)
        return 1 << len(self._names) - 1


_A_PAIR = t.Pair(t.LitUnit(), t.LitUnit())
_A_BELIEF = t.Belief(t.LitUnit(), ONE, UNSTATED)


def _with(env: Env, outline: Any) -> Env:
    return extended(env, outline)


def _parts(outline: Outline, count: int) -> tuple[Outline, ...]:
    """The parts of a value. Unknown parts are made once, so that two uses of `p.1` give the same one."""
    if not outline.parts:
        outline.parts = tuple(Outline() for _ in range(count))
    return outline.parts


def _support(reason: Node) -> list[Node]:
    return [reason.target] if isinstance(reason, UndercutBy | RebuttedBy) else reason.children()
