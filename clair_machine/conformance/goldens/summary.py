"""The failures of a folder, grouped by their causes."""

from collections.abc import Iterable
from textwrap import indent

from clair_machine.base.errors import printable
from clair_machine.base.files import name_of
from clair_machine.conformance.goldens.checking import Finding, Status
from clair_machine.trace.caveats import inflected

_HEADLINES = {
    Status.MISSING: "{program has|programs have} no golden",
    Status.ORPHANED: "{golden is|goldens are} orphaned, with no program",
    Status.RENAMED: "{program was|programs were} renamed without {its golden|their goldens}",
}
_NAMES_SHOWN = 50


def grouped(findings: Iterable[Finding]) -> list[str]:
    """A paragraph for each cause, the commonest first. Only the first difference of each is told in full."""
    groups: dict[str, list[Finding]] = {}
    for finding in findings:
        if not finding.ok and finding.status is not Status.BAD_INPUT:
            headline = _HEADLINES.get(finding.status) or "{trace|traces} " + finding.cause
            kept = "; {it has a producer, and is|they have producers, and are} kept" * finding.protected
            groups.setdefault(headline + kept, []).append(finding)
    return [_paragraph(*group) for group in sorted(groups.items(), key=lambda group: -len(group[1]))]


def _paragraph(headline: str, members: list[Finding]) -> str:
    count = len(members)
    lines = [f"{count:,} {inflected(headline, count)}"]
    if members[0].status is Status.DIFFERS:
        first, *members = members
        lines.append(indent(first.account, "  "))
    lines += [f"  {_entry(finding)}" for finding in members[:_NAMES_SHOWN]]
    if len(members) > _NAMES_SHOWN:
        lines.append(f"  and {len(members) - _NAMES_SHOWN:,} more, which --json lists")
    return "\n".join(lines)


def _entry(finding: Finding) -> str:
    if finding.status is Status.DIFFERS:
        return f"{printable(finding.case.name)}: diverges at step {finding.step}"
    if finding.status is Status.RENAMED and finding.case.former:
        return f"{printable(finding.case.former.name)} is now {printable(finding.case.name)}"
    return name_of(finding.case.program if finding.status is Status.MISSING else finding.case.golden)
