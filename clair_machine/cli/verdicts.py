"""How `diff` and `conform` print what they found."""

import json
from collections.abc import Iterable

from clair_machine.cli import terminal
from clair_machine.trace.comparing import Verdict
from clair_machine.trace.reporting import counted, describe


def report(verdicts: Iterable[tuple[Verdict, tuple[str, str]]], as_json: bool) -> int:
    """Prints each verdict, which comes with the labels of its two sides, and gives the exit status."""
    total = failed = 0
    for (header, divergence), labels in verdicts:
        total += 1
        failed += divergence is not None
        if as_json:
            line = {"name": header.name, "ok": divergence is None, "step": divergence and divergence.step}
            print(json.dumps(line, ensure_ascii=False, separators=(",", ":")))
        elif divergence:
            print(describe(header, divergence, labels, terminal.width()), end="\n\n")
    if not as_json:
        summary = f"{counted(total, 'trace')} compared: " + (f"{failed:,} different" if failed else "no difference")
        print(terminal.styled(summary, "red" if failed else "green"))
    return terminal.FAILURE if failed else terminal.SUCCESS
