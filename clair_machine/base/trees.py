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
    roots: Iterable[Node], branches_of: Callable[[Node], Sequence[Branch[Node]]], deepest: int, *, is_final: bool = True
) -> Iterator[Place[Node]]:
    """The places from top to bottom. A node whose indent is wider than `deepest` goes on as a tree of its own.

    Unless that `is_final`, the node is still drawn wherever it next has room.
    """
    drawn: set[Node] = set()
    postponed: dict[Node, int] = {}
    trees = [Place(root, "", "") for root in roots]
    for root in trees:  # the list grows as it is read
        pending = [root]
        while pending:
            place = pending.pop()
            node = place.node
            if node in drawn:
                yield place._replace(is_repeat=True)
                continue
            branches = branches_of(node)
            is_too_deep = bool(branches) and len(place.indent) > deepest
            if is_too_deep and node not in postponed:
                postponed[node] = len(postponed) + 1
                trees.append(Place(node, "", "", continuation=postponed[node]))
            if is_too_deep or (is_final and place.lead and node in postponed):
                yield place._replace(continuation=postponed[node])
                continue
            drawn.add(node)
            yield place
            for count, branch in enumerate(reversed(branches)):
                pending.append(_beneath(place, branch, is_last=count == 0))


def _beneath(parent: Place[Node], branch: Branch[Node], *, is_last: bool) -> Place[Node]:
    sign, rail = (branch.last_sign, " ") if is_last else (branch.sign, "│")
    return Place(branch.child, parent.indent + sign + branch.label, parent.indent + rail.ljust(len(sign)))
