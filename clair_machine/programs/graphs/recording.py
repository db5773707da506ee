"""Runs a program and records each belief that it states or makes as a node.

A justification holds no confidences, so the graph cannot be read off the result. The arms are watched instead. A belief
is recognised by the identity of its justification and its confidence, which substitution never copies.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeGuard

from attrs import evolve

from clair_machine.beliefs.edits import Edit
from clair_machine.beliefs.vertices import SUPPORT, SourceIndex, Vertex, premises_of, value_of
from clair_machine.calculus.arms import Contraction
from clair_machine.calculus.confidence import ZERO
from clair_machine.calculus.justifications import Aggregated, Justification, RebuttedBy, UndercutBy
from clair_machine.calculus.methods import AGGREGATE, DECIDE, REBUT, UNDERCUT
from clair_machine.calculus.nodes import fold
from clair_machine.calculus.rules import Conclusion
from clair_machine.calculus.terms import Belief, Lam, Term
from clair_machine.machine.environments import read_back
from clair_machine.machine.run import MachineRun
from clair_machine.programs.graphs.dependence import Dependence
from clair_machine.programs.graphs.literals import changed, is_belief, stated_reason, subterms
from clair_machine.programs.graphs.names import Names
from clair_machine.programs.reading import TermProgram

_JUSTIFICATION_FOR_EDGE: dict[str, Callable[[Justification, Justification], Justification]] = {
    SUPPORT: lambda target, evidence: Aggregated((target, evidence)),
    UNDERCUT: UndercutBy,
    REBUT: RebuttedBy,
}


class _Place(NamedTuple):
    """What tells an unnamed belief from others that look the same."""

    key: Hashable
    """Its number in the program and, for an instance, the number of the evaluation."""
    has_instances: bool
    """Whether its payload has a free variable, so that each evaluation is a belief of its own."""
    reason: Justification


class Recording:
    """The nodes of one run. With `edits`, each belief is revised as it is made, as if the program had been edited."""

    def __init__(self, program: TermProgram, fuel: int, names: Names, edits: Sequence[Edit] = ()) -> None:
        self.vertices: dict[str, Vertex] = {}
        self.values: dict[str, Fraction | None] = {}
        self.births: dict[str, int] = {}
        """The step that made each node, or first used it."""
        self.payloads: dict[str, Term] = {}
        """The payload of the first belief that was each node. The machine's closures may lie inside it."""
        self.dependence = Dependence()
        self.names, self._edits, self._rules = names, edits, program.semantics.rules
        self._source_index = SourceIndex(self.vertices, self.values)
        self._known: dict[tuple[int, int], tuple[str, Belief]] = {}
        """The node of each belief, by the ids of its justification and confidence. The belief keeps those alive."""
        self._places: dict[int, _Place] = {}
        """The place of each unnamed belief, by the id of its justification."""
        self._instances: dict[int, tuple[Belief, Belief]] = {}
        """For each evaluation of an unnamed belief with a free variable, by its id: itself, and its stand-in."""
        self._searched: dict[int, tuple[Term, Term]] = {}
        """For each value that was searched for instances, by its id: itself, and itself with the stand-ins."""
        self._named_leaves: dict[tuple[Justification, Fraction], str] = {}
        self._evaluations: Counter[Hashable] = Counter()
        self._evidence: dict[str, Justification] = {}
        """The justification of each source that an edit added."""
        self._step = 1

        for at, edit in reversed(list(enumerate(edits))):
            if edit.evidence and edit.evidence.reason:
                names.taken.add(name := edit.evidence.name)
                self._add(edit.evidence, edits[at + 1 :])
                self._evidence[name] = self._with_added_evidence(name, edit.evidence.reason)
        term = fold(program.term, self._prepared, subterms)
        self._has_instances = any(place.has_instances for place in self._places.values())
        arms = {kind: evolve(arm, fire=self._watched(arm.fire)) for kind, arm in program.semantics.arms.items()}
        run = MachineRun(term, arms, fuel)
        for _ in run:
            self._step = run.steps + 1
        self.ending = run.finish()
        last = self.ending.term
        self.result = self._node_of(self._as_first_seen(last)) if last.is_value and is_belief(last) else None
        """The node of the final term, if that is a belief."""

    def claim_of(self, name: str) -> Term | None:
        """What that node is a belief in, if that is known as a value."""
        last = self.ending.term
        if name == self.result and is_belief(last):
            return last.payload
        return read_back(payload) if (payload := self.payloads.get(name)) and payload.is_value else None

    def _prepared(self, part: Term, parts: list[Term]) -> Term:
        """Marks each unnamed belief of the program with its place, and applies the edits to the stated beliefs."""
        if any(new is not old for new, old in zip(parts, part.subterms(), strict=True)):
            part = part.with_subterms(parts)
        if (reason := stated_reason(part)) and reason.source is None:
            place = _Place(len(self._places), is_belief(part) and part.reach > 0, _copy(reason))
            self._places[id(place.reason)] = place
            part = changed(part, justification=place.reason)
        if self._edits and is_belief(part) and not self._is_instance(part):
            return self._revised(self._leaf(part), part)
        return part

    def _watched(self, fire: Callable[..., Contraction]) -> Callable[..., Contraction]:
        def watched(*fields: Any) -> Contraction:
            if self._has_instances:
                fields = tuple([self._with_stand_ins(field) if isinstance(field, Term) else field for field in fields])
            if (contraction := fire(*fields)) is None:
                return None
            name, result = contraction
            rule = self._rules[name]
            if rule.states_belief and is_belief(result):
                return name, self._revised(self._leaf(result, computed=True), result)
            conclusion = rule.concludes(*fields) if rule.concludes else None
            if conclusion or rule.reads:
                self.dependence.note(rule, fields, conclusion)
            if conclusion and is_belief(result):
                return name, self._concluded(conclusion, result)
            if rule.reads and len(fields) == 1 and is_belief(fields[0]):
                self._node_of(fields[0])  # it is no premise, but `--node` may ask for it
            return contraction

        return watched

    def _concluded(self, conclusion: Conclusion, result: Belief) -> Belief:
        """Records a belief that a rule made from others, and gives it back revised."""
        operation, premises, method, label = conclusion
        sides = [(self._node_of(belief), belief) for belief in premises if is_belief(belief)]
        key = (operation, method and (method.tag, method.fields()), label, *[node for node, _ in sides])
        name = self.names.of(key, operation)
        if operation == DECIDE:  # the chosen option goes first, and a retracted one is never chosen before another
            ranks = [(belief.confidence, self.values[node] is not None) for node, belief in sides]
            sides.insert(0, sides.pop(ranks.index(max(ranks))))
        if name not in self.vertices:
            edges = premises_of(operation, [node for node, _ in sides])
            self._add(Vertex(name, None, None, operation, method, label, edges), self._edits, result.confidence)
        standing = [belief for node, belief in sides if self.values[node] is not None]
        if 0 < len(standing) < len(sides):
            # The edited program names no retracted premise, and inherits no condition from one.
            if operation in (UNDERCUT, REBUT) and standing[0] is sides[0][1]:
                result = standing[0]
            elif reason := result.justification.keeping([belief.justification for belief in standing]):
                result = changed(result, payload=standing[0].payload, justification=reason)
        return self._revised(name, result, is_empty=operation == AGGREGATE and not standing)

    def _node_of(self, belief: Belief) -> str:
        if self._is_instance(belief):
            belief = self._stand_in(belief)
        if known := self._known.get((id(belief.justification), id(belief.confidence))):
            return known[0]
        return self._remember(self._leaf(belief), belief)

    def _is_instance(self, term: Term) -> TypeGuard[Belief]:
        """Whether it is an unnamed belief whose payload has a variable. Each evaluation of one is a node of its own."""
        place = self._places.get(id(stated_reason(term)))
        return place is not None and place.has_instances

    def _stand_in(self, instance: Belief) -> Belief:
        """The copy of an instance that has a place of its own, and is revised."""
        if id(instance) not in self._instances:
            key, _, reason = self._places[id(instance.justification)]
            place = _Place(self._next_evaluation(key), False, _copy(reason))
            self._places[id(place.reason)] = place
            belief = changed(instance, justification=place.reason)
            self._instances[id(instance)] = (
                instance,
                self._revised(self._leaf(belief), belief) if self._edits else belief,
            )
        return self._instances[id(instance)][1]

    def _with_stand_ins(self, value: Term) -> Term:
        """Replaces the instances inside an operand. They did not yet exist when the program was prepared."""

        def inner(part: Term) -> Sequence[Term]:
            is_open = part.is_value and not isinstance(part, Lam) and id(part) not in self._searched
            return part.subterms() if is_open else ()

        def replaced(part: Term, parts: list[Term]) -> Term:
            if id(part) not in self._searched:
                whole = self._stand_in(part) if part.is_value and self._is_instance(part) else part
                if any(new is not old for new, old in zip(parts, inner(part), strict=True)):
                    whole = whole.with_subterms(parts)
                self._searched[id(part)] = part, whole
            return self._searched[id(part)][1]

        return fold(value, replaced, inner) if value.is_value else value

    def _as_first_seen(self, last: Belief) -> Belief:
        """Finds the instance that the final term is a copy of. The machine copies a value that holds a closure."""
        copied = (seen for seen, _ in reversed(self._instances.values()) if seen.justification is last.justification)
        return next((seen for seen in copied if seen.reach and read_back(seen) == last), last)

    def _leaf(self, belief: Belief, *, computed: bool = False) -> str:
        """The node of a stated belief. A named one is known by its source and confidence, any other by its place."""
        reason, source = belief.justification, belief.justification.source
        if source is not None and (name := self._named_leaves.get((reason, belief.confidence))):
            return name
        place = self._places.get(id(reason))
        key: Hashable = place.key if place else (reason, belief.confidence)
        if computed:  # its confidence may be another in the next run, and its name should not
            key = self._next_evaluation(place.key if place else reason)
        name = self.names.of(key, source or "belief", is_source=bool(source))
        if source is not None:
            self._named_leaves[reason, belief.confidence] = name
        self._add(Vertex(name, belief.confidence, reason, unique=source is None), self._edits, belief.confidence)
        return name

    def _next_evaluation(self, key: Hashable) -> Hashable:
        self._evaluations[key] += 1
        return key, None, self._evaluations[key]

    def _add(self, vertex: Vertex, edits: Sequence[Edit], unrevised: Fraction | None = None) -> None:
        for edit in edits:
            if edit.concerns(vertex):
                vertex = edit.applied_to(vertex)
        self.values[vertex.name] = value_of(vertex, self.values, self._source_index) if self._edits else unrevised
        self.vertices[vertex.name], self.births[vertex.name] = vertex, self._step

    def _revised(self, name: str, belief: Belief, *, is_empty: bool = False) -> Belief:
        """Makes `belief` stand for a node, with the confidence and justification that the edits give that node."""
        if self._edits or id(belief.justification) in self._places:
            reason = self._with_added_evidence(name, belief.justification, is_empty=is_empty)
            belief = changed(belief, confidence=self.values[name] or ZERO, justification=_copy(reason))
        self._remember(name, belief)
        return belief

    def _with_added_evidence(self, name: str, reason: Justification, *, is_empty: bool = False) -> Justification:
        """Extends a node's justification with its added edges. An aggregate `is_empty` if it lost every premise."""
        for origin, kind, _ in self.vertices[name].edges:
            if self.values[origin] is None:
                continue
            if not is_empty:
                reason = _JUSTIFICATION_FOR_EDGE[kind](reason, self._evidence[origin])
            elif kind == SUPPORT:
                reason, is_empty = self._evidence[origin], False
        return reason

    def _remember(self, name: str, belief: Belief) -> str:
        self.payloads.setdefault(name, belief.payload)
        self._known[id(belief.justification), id(belief.confidence)] = name, belief
        return name


def _copy(reason: Justification) -> Justification:
    """An equal justification with an identity of its own, by which its belief can be recognised."""
    return reason.with_fields(reason.fields())
