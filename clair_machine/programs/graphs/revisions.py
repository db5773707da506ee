"""Formats the revision of a graph, as text or as JSON."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from clair_machine.base.json_values import Json
from clair_machine.base.tables import aligned
from clair_machine.beliefs.edits import Change
from clair_machine.beliefs.exports import changes_json
from clair_machine.beliefs.wording import readable, shortened
from clair_machine.calculus.terms import Term
from clair_machine.programs.graphs.terms import TermNetwork, sketched


class Summary(NamedTuple):
    """The result and the node names of a graph. One is taken before a revision and one after, to compare them."""

    confidence: Fraction
    claim: Term | None
    nodes: set[str]

    @classmethod
    def of(cls, network: TermNetwork) -> "Summary":
        return cls(network.confidence(network.result), network.claim, set(network.vertices))


def revision(before: Summary, after: Summary, changes: Sequence[Change]) -> Iterator[str]:
    if before.claim and after.claim and before.claim != after.claim:
        yield f"the claim: {sketched(before.claim)} → {sketched(after.claim)}"
    if before.confidence == after.confidence:
        yield f"the confidence stays at {readable(after.confidence)}"
    else:
        yield f"the confidence: {_arrow(before.confidence, after.confidence)}"
    yield from aligned([(shortened(change.name), _change(change, before, after)) for change in changes], "  ")


def _change(change: Change, before: Summary, after: Summary) -> str:
    name, old, new = change
    if old is None and name not in before.nodes:
        return f"new, at {readable(new)}"
    if new is None and name in before.nodes and name not in after.nodes:
        return f"{readable(old)} → no longer a part"
    return _arrow(old, new)


def _arrow(before: Fraction | None, after: Fraction | None) -> str:
    return f"{readable(before)} → {readable(after)}"


def revision_json(before: Summary, after: Summary, changes: Sequence[Change]) -> dict[str, Json]:
    head: dict[str, Json] = {"before": before.confidence, "after": after.confidence}
    if after.claim and after.claim != before.claim:
        head["claim"] = sketched(after.claim)
    return changes_json(head, changes)
