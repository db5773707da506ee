"""The failures of a folder, grouped by their causes."""

from collections.abc import Iterable
from textwrap import indent

from clair_machine.base.errors import printable
from clair_machine.base.files import name_of
from clair_machine.base.phrases import inflected
from clair_machine.conformance.goldens.checking import Checked, Status

_HEADLINES = {
    Status.MISSING: "{program has|programs have} no golden",
    Status.ORPHANED: "{golden is|goldens are} orphaned, with no program",
    Status.RENAMED: "{program was|programs were} renamed without {its golden|their goldens}",
}
_NAMES_SHOWN = 50


def grouped(results: Iterable[Checked]) -> list[str]:
    """A paragraph for each cause, the commonest first. Only the first difference of each is told in full."""
    groups: dict[str, list[Checked]] = {}
    for checked in results:
        if not checked.ok and checked.status is not Status.BAD_INPUT:
            headline = _HEADLINES.get(checked.status) or "{trace|traces} " + checked.cause
            kept = "; {it has a producer, and is|they have producers, and are} kept" * checked.protected
            groups.setdefault(headline + kept, []).append(checked)
    return [_paragraph(*group) for group in sorted(groups.items(), key=lambda group: -len(group[1]))]


def _paragraph(headline: str, members: list[Checked]) -> str:
    count = len(members)
    lines = [f"{count:,} {inflected(headline, count)}"]
    if members[0].status is Status.DIFFERS:
        first, *members = members
        lines.append(indent(first.account, "  "))
    lines += [f"  {_entry(checked)}" for checked in members[:_NAMES_SHOWN]]
    if len(members) > _NAMES_SHOWN:
        lines.append(f"  and {len(members) - _NAMES_SHOWN:,} more, which --json lists")
    return "\n".join(lines)


def _entry(checked: Checked) -> str:
    if checked.status is Status.DIFFERS:
        return f"{printable(checked.case.name)}: diverges at step {checked.step}"
    if checked.status is Status.RENAMED and checked.case.former:
        return f"{printable(checked.case.former.name)} is now {printable(checked.case.name)}"
    return name_of(checked.case.program if checked.status is Status.MISSING else checked.case.golden)
