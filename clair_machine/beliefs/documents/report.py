"""Formats the findings of a check, the answers to the five queries, and a revision, as text or as JSON."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from clair_machine.base.errors import clipped, columns
from clair_machine.base.json_values import Json
from clair_machine.base.phrases import counted
from clair_machine.base.tables import aligned
from clair_machine.beliefs import explaining
from clair_machine.beliefs.audit import RANKING_WORK, Audit
from clair_machine.beliefs.documents.errors import errors_of
from clair_machine.beliefs.documents.network import DocumentAudit, DocumentNetwork
from clair_machine.beliefs.documents.queries import Answers, answers_about
from clair_machine.beliefs.documents.reading import Reading
from clair_machine.beliefs.documents.warnings import warnings_of
from clair_machine.beliefs.edits import Change
from clair_machine.beliefs.wording import readable, rounded, shortened
from clair_machine.seam.explanations import Explanation
from clair_machine.seam.findings import Finding, in_file_order
from clair_machine.seam.subject import Question, Report

_LEAST_ROOM = 30


def checked(reading: Reading, name: str, place: dict[str, Json]) -> Report:
    """The errors and the warnings of a document. Its line begins with `name`, and its JSON ends with `place`."""
    errors = errors_of(reading)
    warnings = warnings_of(reading, has_errors=bool(errors))
    counts = [counted(len(reading.beliefs), "belief"), _count(errors, "error"), _count(warnings, "warning")]
    lists = {"errors": map(_finding_json, errors), "warnings": map(_finding_json, warnings)}
    return Report(
        [f"{name}: {', '.join(counts)}"],
        {"beliefs": len(reading.beliefs)} | lists | place,
        ok=not errors,
        findings=in_file_order([*errors, *warnings]),
        is_tally=True,
    )


def _count(findings: Sequence[Finding], noun: str) -> str:
    return counted(len(findings), noun) if findings else f"no {noun}s"


def _finding_json(finding: Finding) -> dict[str, Json]:
    code, id, message, hint, origin = finding
    assert origin
    return {"code": code, "id": id, "line": origin.line, "message": message, "column": origin.column, "hint": hint}


def table(rows: Sequence[Sequence[str]], width: int) -> list[str]:
    """Aligns the columns. The last is a content, which is quoted and cut to the room that is left."""
    margins = [max(map(columns, column)) for column in list(zip(*rows, strict=True))[:-1]]
    room = max(width - sum(margin + 2 for margin in margins) - 4, _LEAST_ROOM)
    return aligned([(*cells, f'"{clipped(content, room)}"' if content else "") for *cells, content in rows])


def explanation(network: DocumentNetwork, question: Question) -> Explanation:
    """The result of a document as that of any graph, with the answers to the five queries."""
    audit = DocumentAudit(network, None if question.whole else RANKING_WORK)
    answers = answers_about(network, audit.result)
    more = answers._asdict() | {
        "alternatives": [each._asdict() for each in answers.alternatives],
        "reconsider": [each._asdict() for each in answers.reconsider],
    }
    lines = _answer_lines(network, audit, answers, question)
    return explaining.explanation(audit, lines, {"claim": network.beliefs[audit.result].content, **more})


def _answer_lines(network: DocumentNetwork, audit: Audit, answers: Answers, question: Question) -> Iterator[str]:
    """Long lists are cut, unless the question is for the whole."""
    id, beliefs, values = audit.result, network.beliefs, network.settled()
    width, whole = question.width, question.whole

    def listing(title: str, rows: Sequence[tuple[str, ...]], otherwise: str | None = None) -> Iterator[str]:
        """Each row is an id, and any cells to put after its confidence."""
        shown = rows if whole else rows[: explaining.MOST_LISTED]
        cells = [(shortened(name), rounded(values[name]), *more, beliefs[name].content) for name, *more in shown]
        yield from explaining.section(title, table(cells, width), len(rows))
        if otherwise and not rows:
            yield from ["", f"{title}: {otherwise}"]

    assumptions = [(name, f"@{shortened(beliefs[name].source)}") for name in answers.assumptions]
    yield from listing("what it assumes", assumptions, "it has no premises, so it is an assumption itself")
    yield from listing("the weakest link", [(answers.weakest,)])
    alternatives = [(each.id, _gap(each.gap)) for each in answers.alternatives]
    yield from listing("alternatives, or siblings, with the same premises", alternatives, "none")
    yield from _conditions(answers, whole)
    yield from listing("what rests on it", [(name,) for name in answers.dependents], "nothing")
    if audit.vertices[id].inputs:
        yield from explaining.remarks(audit, whole=whole)


def _gap(gap: Fraction) -> str:
    return f"{rounded(abs(gap))} {'below' if gap > 0 else 'above'}" if gap else "level"


def _conditions(answers: Answers, whole: bool) -> Iterator[str]:
    shown = answers.reconsider if whole else answers.reconsider[: explaining.MOST_LISTED]
    lines = [f'if "{clipped(condition, 1000)}", which retracts {shortened(owner)}' for condition, owner in shown]
    yield from explaining.section("when to reconsider", lines, len(answers.reconsider))
    if not lines:
        yield from ["", "when to reconsider: no condition is given"]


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
