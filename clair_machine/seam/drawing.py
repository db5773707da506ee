"""An `Explanation` as a tree for the terminal, as JSON and as DOT. No walk recurses, and each node is drawn once."""

import textwrap
from collections.abc import Iterator

from clair_machine.base.errors import clipped, printable
from clair_machine.base.json_values import Json
from clair_machine.seam.explanations import Explanation, Reason

_LONGEST_LABEL = 100
# Graphviz reads backslash escapes and HTML entities even in a quoted label.
_DOT_ESCAPES = {ord("\\"): "\\\\", ord('"'): '\\"', ord("&"): "&amp;"}


def tree_lines(explanation: Explanation, width: int) -> Iterator[str]:
    """The headline, the trees and the findings. A branch that runs out of room goes on as a tree of its own."""
    yield printable(explanation.headline)
    drawn: set[Reason] = set()
    continued: dict[Reason, int] = {}
    roots = [(reason, "") for reason in explanation.reasons]
    for root, label in roots:  # the list grows as it is read
        yield ""
        pending = [(root, label, "")]
        while pending:
            reason, lead, indent = pending.pop()
            text = "against: " * (reason.against and reason is not root) + printable(reason.claim)
            note = printable(reason.note)
            if reason.grounds and reason not in drawn and len(indent) > width // 2:
                if reason not in continued:
                    continued[reason] = len(continued) + 1
                    roots.append((reason, f"[{continued[reason]}] "))
                yield f"{lead}{text}  (goes on at [{continued[reason]}])"
                continue
            is_repeat = bool(reason.grounds) and reason in drawn
            yield from _entry(lead + text, "(see above)" if is_repeat else note, indent, reason, is_repeat, width)
            if not is_repeat:
                drawn.add(reason)
                for at, ground in enumerate(reversed(reason.grounds)):
                    pending.append((ground, indent + ("├─ " if at else "└─ "), indent + ("│  " if at else "   ")))
    if explanation.findings:
        yield ""
        yield from map(printable, explanation.findings)


def _entry(head: str, note: str, indent: str, reason: Reason, is_repeat: bool, width: int) -> list[str]:
    """A claim with its note beside it or, if that is too wide, beneath it."""
    if not note or len(head) + len(note) + 2 <= width:
        return [f"{head}  {note}".rstrip()]
    margin = indent + ("│  " if reason.grounds and not is_repeat else "   ")
    room = max(width - len(margin), 20)
    return [
        head,
        *(margin + line for line in textwrap.wrap(note, room, break_long_words=False, break_on_hyphens=False)),
    ]


def _numbered(explanation: Explanation) -> dict[Reason, int]:
    numbers: dict[Reason, int] = {}
    pending = list(reversed(explanation.reasons))
    while pending:
        if (reason := pending.pop()) not in numbers:
            numbers[reason] = len(numbers)
            pending += reversed(reason.grounds)
    return numbers


def explanation_json(explanation: Explanation) -> dict[str, Json]:
    """`roots` and each node's `grounds` are positions in `nodes`."""
    numbers = _numbered(explanation)
    nodes = [
        {"claim": reason.claim, "note": reason.note, "against": reason.against}
        | reason.data
        | {"grounds": [numbers[ground] for ground in reason.grounds]}
        for reason in numbers
    ]
    roots = [numbers[reason] for reason in explanation.reasons]
    findings = list(explanation.findings)
    return {"headline": explanation.headline, **explanation.data, "roots": roots, "nodes": nodes, "findings": findings}


def dot_label(*lines: str) -> str:
    """A quoted label for Graphviz, in which the lines stay text."""
    return '"' + "\\n".join(clipped(line, _LONGEST_LABEL).translate(_DOT_ESCAPES) for line in lines if line) + '"'


def dot_lines(explanation: Explanation) -> Iterator[str]:
    numbers, roots = _numbered(explanation), set(explanation.reasons)
    yield from ["digraph reasons {", "  rankdir=BT;", '  node [shape=box, fontname="sans-serif"];']
    for reason, number in numbers.items():
        looks = ", style=rounded" * (not reason.grounds) + ", peripheries=2" * (reason in roots)
        yield f"  n{number} [label={dot_label(reason.claim, reason.note)}{looks}];"
        for ground in reason.grounds:
            yield f"  n{numbers[ground]} -> n{number}{' [style=dashed, arrowhead=tee]' * ground.against};"
    yield "}"
