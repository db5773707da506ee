"""The printers of an `Explanation`: as text, as JSON and as DOT. No walk recurses, and each node is drawn once."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import dropwhile

from clair_machine.base.errors import clipped, columns, printable
from clair_machine.base.json_values import Json
from clair_machine.base.trees import Branch, places
from clair_machine.seam.explanations import Explanation, Look, Reason

_LONGEST_LABEL = 100
_LEAST_ROOM = 20
# Graphviz reads backslash escapes and HTML entities even in a quoted label.
_DOT_ESCAPES = {ord("\\"): "\\\\", ord('"'): '\\"', ord("&"): "&amp;"}


def text_lines(explanation: Explanation, width: int) -> Iterator[str]:
    """The headline, the trees and the remarks."""
    yield printable(explanation.headline)
    yield from tree_lines(explanation, width)
    yield from remark_lines(explanation)


def remark_lines(explanation: Explanation) -> list[str]:
    """The remarks, after one blank line."""
    remarks = [printable(line) for line in dropwhile(lambda line: not line, explanation.remarks)]
    return ["", *remarks] if remarks else []


def tree_lines(explanation: Explanation, width: int) -> Iterator[str]:
    """The trees, each after a blank line. A branch that runs out of room goes on as a tree of its own."""
    look = explanation.look

    def branches(reason: Reason) -> list[Branch[Reason]]:
        return [
            Branch(link.ground, *look.signs[link.kind], f"{link.word} " if link.word and not link.is_obvious else "")
            for link in reason.links()
        ]

    for place in places(explanation.reasons, branches, width // look.depth, is_final=look.is_graph):
        reason, lead = place.node, place.lead
        if not lead:
            yield ""
            lead = look.continuing.format(place.continuation) if place.continuation else ""
        head = lead + printable(reason.claim)
        if place.is_repeat and look.is_graph:
            yield head + look.above
        elif place.is_repeat and reason.grounds:
            yield from _entry(head, Reason(reason.claim, look.above), place.indent, look, width)
        elif place.continuation and place.lead:
            yield head + look.below.format(place.continuation)
        else:
            yield from _entry(head, reason, place.indent, look, width)


def _entry(head: str, reason: Reason, indent: str, look: Look, width: int) -> list[str]:
    """A claim and what follows it. Each part stands beside the one before or, if that is too wide, beneath it."""
    lines, margin = [head], indent + look.margins[bool(reason.grounds)]
    note, room = printable(reason.note), max(width - len(indent + look.margins[True]), _LEAST_ROOM)
    pieces = [note] if note else []
    if len(note) > room:
        pieces = textwrap.wrap(note, room, break_long_words=look.is_graph, break_on_hyphens=False)
    if len(pieces) > 1 and not look.is_graph:
        return [head, *(margin + piece for piece in pieces)]
    working = [f"= {reason.working}"] if reason.working else []
    for part in (*working, *pieces, *map(printable, reason.tags)):
        if columns(lines[-1]) + look.least_gap + columns(part) > width:
            lines.append(margin + part)
        else:
            lines[-1] += f" {part}" if part in working else f"  {part}"
    return lines


def numbered(roots: Sequence[Reason], *, grounds_first: bool = False) -> dict[Reason, int]:
    """Numbers the reasons, each before its grounds or else after them."""
    numbers: dict[Reason, int] = {}
    seen: set[Reason] = set()
    pending = [(reason, False) for reason in reversed(roots)]
    while pending:
        reason, is_done = pending.pop()
        if is_done or not grounds_first:
            numbers.setdefault(reason, len(numbers))
        if reason not in seen:
            seen.add(reason)
            pending.append((reason, True))
            pending += [(ground, False) for ground in reversed(reason.grounds)]
    return numbers


def explanation_json(explanation: Explanation) -> dict[str, Json]:
    """`roots` and each node's `grounds` are positions in `nodes`. The remarks have the key `findings`."""
    if explanation.look.is_graph:
        return dict(explanation.data)
    roots = list(explanation.reasons)
    numbers = numbered(roots)
    nodes = [
        {"claim": reason.claim, "note": reason.note, "against": reason.against}
        | reason.data
        | {"grounds": [numbers[ground] for ground in reason.grounds]}
        for reason in numbers
    ]
    tree = {"roots": [numbers[root] for root in roots], "nodes": nodes}
    return {"headline": explanation.headline, **explanation.data, **tree, "findings": list(explanation.remarks)}


def dot_label(*lines: str) -> str:
    """A quoted label for Graphviz, in which the lines stay text."""
    return '"' + "\\n".join(clipped(line, _LONGEST_LABEL).translate(_DOT_ESCAPES) for line in lines if line) + '"'


def dot_lines(explanations: Sequence[Explanation]) -> Iterator[str]:
    """One diagram of some explanations that have the same look."""
    look = explanations[0].look
    roots = [reason for explanation in explanations for reason in explanation.reasons]
    numbers, outermost = numbered(roots, grounds_first=look.is_graph), set(roots)
    yield from look.heading
    for reason, number in numbers.items():
        attributes = [f"label={dot_label(*reason.label())}"]
        if not reason.grounds:
            attributes.append("style=rounded")
        if reason in outermost:
            attributes.append("peripheries=2")
        yield _statement(f"n{number}", attributes)
        for link in reason.links():
            yield _statement(f"n{numbers[link.ground]} -> n{number}", [look.arrows[link.kind].format(link.word)])
    yield "}"


def _statement(subject: str, attributes: Iterable[str]) -> str:
    listed = ", ".join(attributes)
    return f"  {subject} [{listed}];" if listed else f"  {subject};"
