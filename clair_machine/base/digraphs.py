"""Strongly connected components and paths of a directed graph. Nothing here recurses."""

import sys
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)

_FINISHED = sys.maxsize  # higher than any position on the stack


def components(roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> Iterator[list[Node]]:
    """Finds the components that the roots reach, by Tarjan's method. Each comes after those that it points to."""
    lowest: dict[Node, int] = {}
    stack: list[Node] = []
    for root in roots:
        if root in lowest:
            continue
        lowest[root] = 0
        stack.append(root)
        path = [(root, 0, iter(successors(root)))]
        while path:
            node, position, remaining = path[-1]
            for successor in remaining:
                if successor in lowest:
                    lowest[node] = min(lowest[node], lowest[successor])
                else:
                    lowest[successor] = len(stack)
                    path.append((successor, len(stack), iter(successors(successor))))
                    stack.append(successor)
                    break
            else:
                path.pop()
                if lowest[node] < position:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[node])
                    continue
                component = stack[position:]
                del stack[position:]
                lowest.update(dict.fromkeys(component, _FINISHED))
                yield component


def shortest_cycle(start: Node, successors: Callable[[Node], Iterable[Node]]) -> list[Node]:
    """The nodes from `start` round to `start` again. There must be such a cycle."""
    came_from: dict[Node, Node] = {}
    reached = [start]
    for node in reached:
        for successor in successors(node):
            if successor not in came_from:
                came_from[successor] = node
                reached.append(successor)
        if start in came_from:
            break
    cycle = [start, came_from[start]]
    while cycle[-1] != start:
        cycle.append(came_from[cycle[-1]])
    return cycle[::-1]
