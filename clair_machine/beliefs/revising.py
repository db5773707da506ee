"""Makes the changes that a user typed, in any belief graph."""

from clair_machine.base.errors import ClairError, clipped
from clair_machine.beliefs.edits import Change, exact, in_sum
from clair_machine.beliefs.network import Network
from clair_machine.seam.subject import Revision


def apply(revision: Revision, network: Network) -> list[Change]:
    """Sets and retracts, and then makes the additions in their order. It gives the net changes."""
    settings = [(name, exact(confidence)) for name, confidence in map(_assignment, revision.settings)]
    edits = network.edits(settings, revision.retractions, revision.conditions)
    changes = network.revise(edits) if edits else []
    for kind, target, assignment in revision.additions:
        changes += network.revise([network.addition(target, *_assignment(assignment), kind)])
    return in_sum(changes)


def _assignment(text: str) -> tuple[str, str]:
    name, equals, confidence = text.rpartition("=")
    if not equals:
        raise ClairError(f"`{clipped(confidence)}` gives no confidence", hint="write NAME=C, as in sensor=0.5")
    return name, confidence
