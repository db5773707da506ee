"""Formats the findings of a check, the answers to the five queries, and a revision, as text or as JSON."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from clair_machine.base.errors import clipped, columns
from clair_machine.base.json_values import Json
from clair_machine.base.phrases import counted
from clair_machine.base.tables import aligned
from clair_machine.beliefs import exports, report
from clair_machine.beliefs.audit import Audit
from clair_machine.beliefs.documents.network import DocumentNetwork
from clair_machine.beliefs.documents.queries import Answers, answers_about
from clair_machine.beliefs.edits import Change
from clair_machine.beliefs.wording import readable, rounded, shortened
from clair_machine.seam.findings import Finding

_LEAST_ROOM = 30


def finding_json(finding: Finding) -> dict[str, Json]:
    code, id, message, hint, origin = finding
    assert origin
    return {"code": code, "id": id, "line": origin.line, "message": message, "column": origin.column, "hint": hint}


def tally(beliefs: int, errors: int, warnings: int) -> str:
    counts = (
        counted(number, noun) if number else f"no {noun}s"
        for number, noun in ((errors, "error"), (warnings, "warning"))
    )
    return ", ".join([counted(beliefs, "belief"), *counts])


def table(rows: Sequence[Sequence[str]], width: int) -> list[str]:
    """Aligns the columns. The last is a content, which is quoted and cut to the room that is left."""
    margins = [max(map(columns, column)) for column in list(zip(*rows, strict=True))[:-1]]
    room = max(width - sum(margin + 2 for margin in margins) - 4, _LEAST_ROOM)
    return aligned([(*cells, f'"{clipped(content, room)}"' if content else "") for *cells, content in rows])


def explanation(network: DocumentNetwork, audit: Audit, width: int, *, whole: bool) -> Iterator[str]:
    """Long lists are cut, unless `whole` is set."""
    id, beliefs, values = audit.result, network.beliefs, network.settled()
    answers = answers_about(network, id)

    def listing(title: str, rows: Sequence[tuple[str, ...]], otherwise: str | None = None) -> Iterator[str]:
        """Each row is an id, and any cells to put after its confidence."""
        shown = rows if whole else rows[: report.MOST_LISTED]
        cells = [(shortened(name), rounded(values[name]), *more, beliefs[name].content) for name, *more in shown]
        yield from report.section(title, table(cells, width), len(rows))
        if otherwise and not rows:
            yield from ["", f"{title}: {otherwise}"]

    yield from [report.headline(audit), "", *report.tree(audit, width)]
    assumptions = [(name, f"@{shortened(beliefs[name].source)}") for name in answers.assumptions]
    yield from listing("what it assumes", assumptions, "it has no premises, so it is an assumption itself")
    yield from listing("the weakest link", [(answers.weakest,)])
    alternatives = [(each.id, _gap(each.gap)) for each in answers.alternatives]
    yield from listing("alternatives, or siblings, with the same premises", alternatives, "none")
    yield from _conditions(answers, whole)
    yield from listing("what rests on it", [(name,) for name in answers.dependents], "nothing")
    if audit.vertices[id].inputs:
        yield from report.findings(audit, whole=whole)


def _gap(gap: Fraction) -> str:
    return f"{rounded(abs(gap))} {'below' if gap > 0 else 'above'}" if gap else "level"


def _conditions(answers: Answers, whole: bool) -> Iterator[str]:
    shown = answers.reconsider if whole else answers.reconsider[: report.MOST_LISTED]
    lines = [f'if "{clipped(condition, 1000)}", which retracts {shortened(owner)}' for condition, owner in shown]
    yield from report.section("when to reconsider", lines, len(answers.reconsider))
    if not lines:
        yield from ["", "when to reconsider: no condition is given"]


def explanation_json(network: DocumentNetwork, audit: Audit) -> str:
    """The JSON of a program's graph, with the five answers as further members."""
    answers = answers_about(network, audit.result)
    more = answers._asdict() | {
        "alternatives": [each._asdict() for each in answers.alternatives],
        "reconsider": [each._asdict() for each in answers.reconsider],
    }
    return exports.audit_json(audit, {"claim": network.beliefs[audit.result].content, **more})


def revision(network: DocumentNetwork, before: Fraction, changes: Sequence[Change], width: int) -> Iterator[str]:
    subject, after = shortened(network.result), network.confidence(network.result)
    if before == after:
        yield f"the confidence of {subject} stays at {readable(after)}"
    else:
        yield f"the confidence of {subject}: {readable(before)} → {readable(after)}"
    yield from change_lines(network, changes, width)


def change_lines(network: DocumentNetwork, changes: Iterable[Change], width: int) -> Iterator[str]:
    rows = [
        (shortened(name), f"{rounded(old)} → {rounded(new)}", network.beliefs[name].content)
        if name in network.beliefs
        else (shortened(name), f"new, at {rounded(new)}", "")
        for name, old, new in changes
    ]
    return (f"  {line}".rstrip() for line in table(rows, width))
