"""Lays out a graph as indented trees, without recursion. Each node is drawn once."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

Node = TypeVar("Node", bound=Hashable)


class Branch(NamedTuple, Generic[Node]):
    """The way from a node to one of its children."""

    child: Node
    sign: str = "├─ "
    last_sign: str = "└─ "
    """The sign for the last child. Both signs have one width, which is that of the indent."""
    label: str = ""


class Place(NamedTuple, Generic[Node]):
    """Where a node comes in the drawing."""

    node: Node
    lead: str
    """What stands before its first line. It is empty for the root of a tree."""
    indent: str
    """What stands before its other lines."""
    is_repeat: bool = False
    """Whether it was drawn above."""
    continuation: int = 0
    """The number of the tree that it is the root of, if it lay too deep. Where it has a lead, that tree follows."""


def places(
    roots: Iterable[Node], branches_of: Callable[[Node], Sequence[Branch[Node]]], deepest: int
) -> Iterator[Place[Node]]:
    """The places from top to bottom. A node whose indent is wider than `deepest` goes on as a tree of its own."""
    drawn: set[Node] = set()
    postponed: dict[Node, int] = {}
    trees = list(roots)
    for root in trees:  # the list grows as it is read
        pending = [Place(root, "", "", continuation=postponed.get(root, 0))]
        while pending:
            place = pending.pop()
            node = place.node
            if node in drawn:
                yield place._replace(is_repeat=True)
                continue
            branches = branches_of(node)
            if place.lead and branches and len(place.indent) > deepest and node not in postponed:
                postponed[node] = len(postponed) + 1
                trees.append(node)
            if place.lead and node in postponed:
                yield place._replace(continuation=postponed[node])
                continue
            drawn.add(node)
            yield place
            for count, branch in enumerate(reversed(branches)):
                pending.append(_beneath(place, branch, is_last=count == 0))


def _beneath(parent: Place[Node], branch: Branch[Node], *, is_last: bool) -> Place[Node]:
    sign, rail = (branch.last_sign, " ") if is_last else (branch.sign, "│")
    return Place(branch.child, parent.indent + sign + branch.label, parent.indent + rail.ljust(len(sign)))
