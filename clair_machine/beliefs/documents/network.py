"""The belief graph of a document, in which any belief can be set or retracted."""

from collections.abc import Container, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import chain

from attrs import evolve

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import ClairError, clipped, did_you_mean
from clair_machine.base.limits import Limits, current_limits
from clair_machine.base.phrases import joined
from clair_machine.beliefs.audit import Audit, Influence
from clair_machine.beliefs.documents.reading import Belief, source_type
from clair_machine.beliefs.edits import Change, Edit, Exact
from clair_machine.beliefs.network import RESULT, Network
from clair_machine.beliefs.statements import STATED, Statement
from clair_machine.beliefs.vertices import Edge, Vertex
from clair_machine.seam.findings import Code

_ESTIMATED = Code("estimated", "A revision reaches a tool's conclusion, whose rules the document does not keep.")

_NONE: frozenset[int] = frozenset()
_DIGITS_IN_A_TRIAL = 1000


def limits_for_trials(work: int | None) -> Limits:
    """The limits for trying the loss of each source, unless the `work` on that is unbounded.

    The digits can double at each belief with alternative premises, and no estimate from the stated numbers shows it.
    """
    limits = current_limits()
    return limits if work is None else evolve(limits, digits=min(limits.digits, _DIGITS_IN_A_TRIAL))


class DocumentAudit(Audit):
    """An audit that tries the loss of each source under the limits for trials."""

    @cached_property
    def influences(self) -> list[Influence]:
        self.network.settled()
        with limits_for_trials(self._work):
            return self._ranked()


class DocumentNetwork(Network):
    """Its nodes stand in the order of the document, and have the beliefs' ids as names."""

    def __init__(self, beliefs: Mapping[str, Belief], attacks: Mapping[str, Sequence[Edge]] | None = None) -> None:
        """The beliefs must be free of errors. `attacks` gives the edges that a panel adds to each."""
        super().__init__()
        self.beliefs = beliefs
        self._computed = {id for id, belief in beliefs.items() if belief.source == "tool" and belief.premises}
        for id, belief in beliefs.items():
            premises, edges = tuple(map(Edge, belief.premises)), attacks.get(id, ()) if attacks else ()
            self.insert(Vertex(id, rule=STATED, premises=premises, edges=edges, statement=self._statement(belief)))
        if not attacks:
            self.values.update({id: belief.confidence for id, belief in beliefs.items()})

    def _statement(self, belief: Belief) -> Statement:
        _, confidence, content, source, premises, mode, conditions, level = belief
        below = [self.beliefs[id] for id in premises]
        lower = frozenset(at for at, premise in enumerate(below) if premise.level < level) if level else _NONE
        stated = tuple([premise.confidence for premise in below])
        return Statement(confidence, content, source, mode, stated, lower, level, conditions)

    def focus(self, name: str | None) -> None:
        """Fixes the result: that belief or, with None, the last on which nothing rests."""
        self.named_result = None  # or `result` would mean the last focus
        self.named_result = self.result if name is None else self.node(name)

    def node(self, name: str, noun: str = "belief") -> str:
        if name in self.vertices or name == RESULT or not self.vertices:
            return super().node(name)
        hint = did_you_mean(str(name), self.names_known())
        hint = hint or f"the beliefs are {joined(map(clipped, self.vertices))}"
        raise ClairError(f"there is no belief called `{clipped(str(name))}`", hint=hint)

    def names_known(self) -> Iterable[str]:
        """What a misspelt name may have been meant for."""
        return chain(self.sources_known(), self.vertices)

    def sources_known(self) -> list[str]:
        return list(dict.fromkeys(f"@{belief.source}" for belief in self.beliefs.values()))

    def from_source(self, source: str) -> list[str]:
        """The beliefs that have this source, such as `file:notes.txt`, or this type of source, such as `file`."""
        return [id for id, belief in self.beliefs.items() if source in (belief.source, source_type(belief))]

    def meant_by(self, name: str) -> list[str]:
        """The belief with that id, or all those from a source. `@file:notes.txt` may leave out its `@`."""
        if name in self.vertices:
            return [name]
        if (name.startswith("@") or ":" in name) and (found := self.from_source(name.removeprefix("@"))):
            return found
        if not name.startswith("@"):
            return [self.node(name)]
        known = self.sources_known()
        hint = did_you_mean(name, known) or f"the sources are {joined(map(clipped, known))}"
        raise ClairError(f"there is no source called `{clipped(name)}`", hint=hint)

    def owners_of(self, condition: str) -> list[str]:
        """The beliefs that are retracted if a condition comes true."""
        owners: dict[str, list[str]] = {}
        for id, belief in self.beliefs.items():
            for text in belief.conditions:
                owners.setdefault(text, []).append(id)
        if condition not in owners:
            known = f"the conditions are {joined(f'`{clipped(text)}`' for text in owners)}" if owners else None
            hint = did_you_mean(condition, owners) or known
            raise ClairError(f"no belief has the condition `{clipped(condition)}`", hint=hint)
        return owners[condition]

    def edits(
        self, settings: Sequence[tuple[str, Fraction]], retractions: Iterable[str], conditions: Iterable[str] = ()
    ) -> list[Edit]:
        """The edits that set some beliefs, retract others, and declare some conditions true."""
        given = {id: confidence for name, confidence in settings for id in self.meant_by(name)}
        groups = [*map(self.meant_by, retractions), *map(self.owners_of, conditions)]
        withdrawn = dict.fromkeys(id for group in groups for id in group)
        if both := next((id for id in given if id in withdrawn), None):
            raise ClairError(f"`{clipped(both)}` is both set and retracted", hint="give it only one of the two")
        return [*(Edit(id, confidence) for id, confidence in given.items()), *map(Edit, withdrawn)]

    def addition(self, target: str, name: str, confidence: Exact, kind: str, weight: Exact = 1) -> Edit:
        edit = super().addition(target, name, confidence, kind, weight)
        assert edit.evidence
        return edit._replace(evidence=edit.evidence._replace(reason=None))

    def revise(self, edits: Sequence[Edit]) -> list[Change]:
        changes = super().revise(edits)
        if self._computed and (computed := self._computed_after({edit.target for edit in edits})):
            names = joined([f"`{clipped(id)}`" for id in computed])
            hint = "for an exact answer, revise the program that the document came from"
            _ESTIMATED.report(
                f"a document does not keep a tool's rules, so the effect on {names} is only an estimate", hint=hint
            )
        return changes

    def _computed_after(self, edited: Container[str]) -> list[str]:
        """The tools' conclusions that follow an edited belief in its document, which may have attacked them unseen."""
        found, touched = [], set()
        for id in self.beliefs:
            agent = id.rpartition(":")[0]
            if id in edited:
                touched.add(agent)
            elif agent in touched and id in self._computed:
                found.append(id)
        return found

    def in_document_order(self, changes: Iterable[Change]) -> list[Change]:
        by_name = {change.name: change for change in changes}
        return [by_name[name] for name in self.vertices if name in by_name]
