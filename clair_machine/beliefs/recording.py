"""Runs a program and notes each belief that a rule makes, as a node.

A justification holds no confidences, so the graph cannot be read off the result. The arms are watched instead. A belief
is known by the identity of its justification and its confidence, which substitution never copies.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from typing import Any

from attrs import Factory, define, evolve

from clair_machine.beliefs.edits import Edit
from clair_machine.beliefs.steering import AGGREGATING, READING, Steering
from clair_machine.beliefs.vertices import (
    AGGREGATE,
    DECIDE,
    DERIVE,
    INTROSPECT,
    REBUT,
    UNDERCUT,
    Vertex,
    premises_of,
    source_named_by,
    value_of,
)
from clair_machine.calculus.arms import Contraction
from clair_machine.calculus.confidence import ZERO
from clair_machine.calculus.justifications import Aggregated, Justification
from clair_machine.calculus.nodes import distinct, fold
from clair_machine.calculus.terms import Term
from clair_machine.extended.justifications import Choice
from clair_machine.extended.methods import Independent, Method, Multiplicative
from clair_machine.extended.terms import AnyBelief
from clair_machine.extended.values import belief_at, level_of, unlisted
from clair_machine.machine.environments import read_back
from clair_machine.machine.run import MachineRun
from clair_machine.programs import Program

_MAKING = {
    **dict.fromkeys(["deriveBeliefs", "deriveUsing", "deriveByRule"], DERIVE),
    **dict.fromkeys(AGGREGATING, AGGREGATE),
    **{"undercutBeliefs": UNDERCUT, "rebutBeliefs": REBUT, "introspectBelief": INTROSPECT, "decideOptions": DECIDE},
}
_DEFAULT_METHODS: dict[str, Method] = {DERIVE: Multiplicative(), AGGREGATE: Independent()}


@define
class Names:
    """The name of each node, by how it was reached. A second run that shares them gives the same nodes the same."""

    reserved: set[str]
    given: dict[Hashable, str] = Factory(dict)
    taken: set[str] = Factory(set)
    counts: Counter[str] = Factory(Counter)

    def of(self, key: Hashable, stem: str, *, is_source: bool = False) -> str:
        """The first node of a source has its name. All others are numbered: `sensor-2`, `derive-1`."""
        if (name := self.given.get(key)) is None:
            name = stem
            if not is_source or stem in self.taken:
                while name == stem or name in self.taken or name in self.reserved:
                    self.counts[stem] += 1
                    name = f"{stem}-{self.counts[stem] + is_source}"
            self.given[key] = name
            self.taken.add(name)
        return name

    def copy(self) -> "Names":
        return Names(self.reserved, dict(self.given), set(self.taken), Counter(self.counts))


def stated_sources(term: Term) -> list[str]:
    """The sources of all the beliefs that are written in a term, whether or not a run comes to them."""
    labels = [label for part in distinct(term, _subterms) if isinstance(part, Term) for label in part.labels()]
    reasons = [label for label in labels if isinstance(label, Justification)]
    return list(dict.fromkeys(name for name in map(source_named_by, reasons) if name is not None))


class Recording:
    """One run. With `edits`, each belief gets its revised confidence as it is made, so the course follows them."""

    def __init__(self, program: Program, fuel: int, names: Names, edits: Sequence[Edit] = ()) -> None:
        self.vertices: dict[str, Vertex] = {}
        self.values: dict[str, Fraction | None] = {}
        self.births: dict[str, int] = {}
        """The step that made each node, or first used it."""
        self.payloads: dict[str, Term] = {}
        """Of the first belief that was each node. The machine's closures may lie inside them."""
        self.steering = Steering()
        self.names, self._edits = names, edits
        self._known: dict[tuple[int, int], tuple[str, Justification, Fraction]] = {}
        self._leaves: dict[tuple[Justification, Fraction], str] = {}
        self._computed_leaves: Counter[Justification] = Counter()
        self._step = 1

        for at, edit in reversed(list(enumerate(edits))):
            if edit.evidence:
                names.taken.add(edit.evidence.name)
                self._add(edit.evidence, edits[at + 1 :])
        term = fold(program.term, self._with_edits, _subterms) if edits else program.term
        arms = {kind: evolve(arm, fire=self._watched(arm.fire)) for kind, arm in program.semantics.arms.items()}
        run = MachineRun(term, arms, fuel)
        for _ in run:
            self._step = run.steps + 1
        self.ending = run.finish()
        last = self.ending.term
        self.result = self._node_of(last) if last.is_value and isinstance(last, AnyBelief) else None
        """The node of the final term, if that is a belief."""

    def claim_of(self, name: str) -> Term | None:
        """What that node is a belief in, if that is known as a value."""
        last = self.ending.term
        if name == self.result and isinstance(last, AnyBelief):
            return last.payload
        return read_back(payload) if (payload := self.payloads.get(name)) and payload.is_value else None

    def _with_edits(self, part: Term, subterms: list[Term]) -> Term:
        part = part.with_subterms(subterms) if subterms else part
        return self._standing_for(self._leaf(part), part) if isinstance(part, AnyBelief) else part

    def _watched(self, fire: Callable[..., Contraction]) -> Callable[..., Contraction]:
        def watched(*fields: Any) -> Contraction:
            if (contraction := fire(*fields)) is None:
                return None
            rule, result = contraction
            self.steering.note(rule, fields, result)
            if rule in _MAKING and isinstance(result, AnyBelief):
                return rule, self._made(_MAKING[rule], fields[:-1] if rule == "deriveByRule" else fields, result)
            if rule == "beliefConf" and isinstance(result, AnyBelief):
                return rule, self._standing_for(self._leaf(result, computed=True), result)
            if rule in READING and isinstance(fields[0], AnyBelief):
                self._node_of(fields[0])  # it is no premise, but `--node` may ask for it
            return contraction

        return watched

    def _made(self, rule: str, fields: Sequence[Any], result: AnyBelief) -> AnyBelief:
        if rule == DECIDE:
            fields = [fields[0].value, *unlisted(fields[1])[0]]
        beliefs = [field for field in fields if isinstance(field, AnyBelief)]
        method = next((field for field in fields if isinstance(field, Method)), _DEFAULT_METHODS.get(rule))
        label = next((field for field in fields if isinstance(field, str)), None)
        premises = [self._node_of(belief) for belief in beliefs]
        name = self.names.of((rule, method and (method.tag, method.fields()), label, *premises), rule)
        sides = list(zip(premises, beliefs, strict=True))
        if rule == DECIDE:  # the chosen option goes first, and a retracted one is never chosen before another
            ranks = [(belief.confidence, self.values[node] is not None) for node, belief in sides]
            sides.insert(0, sides.pop(ranks.index(max(ranks))))
        if name not in self.vertices:
            vertex = Vertex(name, None, None, rule, method, label, premises_of(rule, [node for node, _ in sides]))
            self._add(vertex, self._edits, result.confidence)
        standing = [belief for node, belief in sides if self.values[node] is not None]
        if 0 < len(standing) < len(sides):
            result = _without_retracted(self.vertices[name], result, sides[0][1], standing)
        return self._standing_for(name, result)

    def _node_of(self, belief: AnyBelief) -> str:
        if known := self._known.get((id(belief.justification), id(belief.confidence))):
            return known[0]
        return self._remember(self._leaf(belief), belief)

    def _leaf(self, belief: AnyBelief, *, computed: bool = False) -> str:
        reason = belief.justification
        if (name := self._leaves.get(stated := (reason, belief.confidence))) is None:
            key: Hashable = stated
            if computed:  # its confidence may be another in the next run, and its name should not
                self._computed_leaves[reason] += 1
                key = (reason, None, self._computed_leaves[reason])
            source = source_named_by(reason)
            name = self._leaves[stated] = self.names.of(key, source or "belief", is_source=bool(source))
            self._add(Vertex(name, belief.confidence, reason), self._edits, belief.confidence)
        return name

    def _add(self, vertex: Vertex, edits: Sequence[Edit], unrevised: Fraction | None = None) -> None:
        for edit in edits:
            if edit.concerns(vertex):
                vertex = edit.applied_to(vertex)
        self.values[vertex.name] = value_of(vertex, self.values, self.vertices) if self._edits else unrevised
        self.vertices[vertex.name], self.births[vertex.name] = vertex, self._step

    def _standing_for(self, name: str, belief: AnyBelief) -> AnyBelief:
        """`belief`, with the confidence of that node."""
        if self._edits:
            own_reason = belief.justification.with_fields(belief.justification.fields())  # a copy, to be known by
            belief = belief_at(level_of(belief), belief.payload, self.values[name] or ZERO, own_reason)
        self._remember(name, belief)
        return belief

    def _remember(self, name: str, belief: AnyBelief) -> str:
        self.payloads.setdefault(name, belief.payload)
        kept_alive = belief.justification, belief.confidence
        self._known[id(belief.justification), id(belief.confidence)] = (name, *kept_alive)
        return name


def _without_retracted(vertex: Vertex, result: AnyBelief, first: AnyBelief, standing: list[AnyBelief]) -> AnyBelief:
    """What the edited program has for `result`: it names no retracted side, and inherits no condition of one."""
    reasons = tuple(belief.justification for belief in standing)
    if vertex.rule == DECIDE:
        reason: Justification = Choice(vertex.label or "", reasons[0], reasons[1:])
    elif vertex.rule == AGGREGATE:
        reason = Aggregated(reasons) if len(reasons) > 1 else reasons[0]
    else:
        return first if vertex.rule in (UNDERCUT, REBUT) and standing[0] is first else result
    return belief_at(level_of(result), standing[0].payload, result.confidence, reason)


def _subterms(term: Term) -> Sequence[Term]:
    return term.subterms()
