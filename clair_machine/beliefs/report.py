"""Formats an audit, or the changes of a revision, as text for a terminal."""

import textwrap
from collections.abc import Iterator, Sequence
from fractions import Fraction

from clair_machine.base.errors import clipped, columns, printable
from clair_machine.base.numbers import brief_text
from clair_machine.base.phrases import counted, joined
from clair_machine.base.tables import aligned
from clair_machine.beliefs.audit import Audit
from clair_machine.beliefs.network import WhatIf
from clair_machine.beliefs.vertices import REJECTED, SUPPORT, Edge, Vertex
from clair_machine.beliefs.wording import readable, remark, rounded, shortened, working
from clair_machine.calculus.methods import REBUT, UNDERCUT

_BRANCHES = {SUPPORT: ("├──", "└──"), UNDERCUT: ("├╌╌", "└╌╌"), REBUT: ("╞══", "╘══"), REJECTED: ("├··", "└··")}
MOST_LISTED = 20


def headline(audit: Audit) -> str:
    subject = audit.network.claim_text or shortened(audit.result)
    if statement := audit.vertices[audit.result].statement:
        subject += f' "{clipped(statement.content)}"'
    if audit.values[audit.result] is None:
        return f"{subject} is retracted"
    return f"{subject} is held with confidence {readable(audit.confidence)}"


def tree(audit: Audit, width: int) -> Iterator[str]:
    """Draws the graph as a tree, each node once. A branch that is too deep for the width continues below."""
    drawn, postponed = set(), {audit.result: None}
    roots = [audit.result]
    for root in roots:  # the list grows as it is read
        pending = [("", "", root)]
        if root != audit.result:
            yield ""
        while pending:
            lead, indent, name = pending.pop()
            vertex = audit.vertices[name]
            line = f"{lead}{shortened(name)}: {readable(audit.values[name])}"
            if name in drawn:
                yield f"{line}, as above"
            elif lead and (name in postponed or (vertex.inputs and len(indent) > width // 3)):
                yield f"{line}, as below"
                roots += [name] * (name not in postponed)
                postponed[name] = None
            else:
                drawn.add(name)
                arithmetic = working(vertex, audit.values, audit.network.source_index)
                notes = [
                    arithmetic and f"= {arithmetic}",
                    *_content(vertex, width - len(indent) - 4),
                    remark(vertex, audit.network),
                    "[invalidated]" if name in audit.invalidated else None,
                ]
                yield from _filled(line, [note for note in notes if note], indent + "│ " * bool(vertex.inputs), width)
                last = len(vertex.inputs) - 1
                branches = [_branch(indent, vertex, edge, at == last) for at, edge in enumerate(vertex.inputs)]
                pending += reversed(branches)


def _content(vertex: Vertex, room: int) -> list[str]:
    """What a belief of a document says, in full, and in lines that fit."""
    if vertex.statement is None:
        return []
    text = printable(f'"{vertex.statement.content}"')
    return [text] if len(text) <= room else textwrap.wrap(text, max(room, 20), break_on_hyphens=False)


def _branch(indent: str, vertex: Vertex, edge: Edge, is_last: bool) -> tuple[str, str, str]:
    weight = "" if edge.weight == 1 else f" ×{brief_text(edge.weight)}"
    kind = "" if vertex.statement and edge.kind == SUPPORT else f" {edge.kind}{weight}"
    lead = f"{indent}{_BRANCHES[edge.kind][is_last]}{kind} "
    return lead, indent + ("    " if is_last else "│   "), edge.origin


def _filled(line: str, notes: Sequence[str], indent: str, width: int) -> Iterator[str]:
    for note in notes:
        if columns(line) + 1 + columns(note) > width:
            yield line
            line = f"{indent}  {note}"
        else:
            line += " " * (1 + (not note.startswith("="))) + note
    yield line


def findings(audit: Audit, *, whole: bool = False) -> Iterator[str]:
    """Lists the ranked sources, double counting and failed conditions. Long lists are cut, unless `whole` is set."""
    ranked = [(source, without) for source, without in audit.influences if without]
    shown = ranked if whole else ranked[:MOST_LISTED]
    lines = aligned([(shortened(source), _movement(without, audit.confidence)) for source, without in shown])
    yield from section("the result without each source, the largest move first", lines, len(ranked))
    if unranked := len(audit.influences) - len(ranked):
        why = "--rank-all takes the time" if audit.network.can_be_revised else "explain the program that this came from"
        yield from ["", f"{counted(unranked, 'source')} not ranked: {why}"]
    twice = [f"{shortened(source)} comes into {shortened(node)} twice" for source, node in audit.counted_twice.items()]
    yield from section("evidence that is counted twice", twice if whole else twice[:MOST_LISTED], len(twice))
    failed = [f"{shortened(f.condition.text())} reaches {joined(map(shortened, f.reaches))}" for f in audit.failures]
    yield from section("conditions that have failed", failed if whole else failed[:MOST_LISTED], len(failed))


def section(title: str, lines: Sequence[str], total: int) -> Iterator[str]:
    if lines:
        yield from ["", f"{title}:", *(f"  {line}" for line in lines)]
    if total > len(lines):
        yield f"  and {total - len(lines):,} more, which --json lists"


def _movement(without: WhatIf, before: Fraction) -> str:
    after, failure, claim = without
    if after is None:
        return failure or ""
    if claim:
        return f"{rounded(after):8} in another claim, {claim}"
    if after == before:
        return f"{rounded(after):8} no change"
    return f"{rounded(after):8} {'up' if after > before else 'down'} {rounded(abs(after - before))}"
