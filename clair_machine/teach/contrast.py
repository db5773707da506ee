"""Where the `lean` and the `extended` semantics first part on one program."""

from collections.abc import Iterator, Mapping
from typing import Any

from clair_machine.base.errors import LimitError
from clair_machine.calculus.terms import Term
from clair_machine.programs.reading import NAMES
from clair_machine.seam.narration import Narrator
from clair_machine.seam.options import View
from clair_machine.seam.table import language_named
from clair_machine.trace.comparing import Divergence, compare
from clair_machine.trace.records import Ending, Header, record
from clair_machine.trace.reporting import describe


def contrast(term: Term, fuel: int, width: int, world: Mapping[str, Any] | None) -> tuple[str, bool]:
    """An account for a reader, and whether the two semantics agree on every step."""
    lean, extended = (Header("the program", language_named(name, world), fuel, term) for name in NAMES)
    divergence = compare(record(lean), record(extended))
    if divergence is None:
        result = lean.language.start(term, fuel).finish()
        if isinstance(result.error, LimitError):
            raise result.error
        narrator = Narrator(lean.language, View(width))
        agreement = "the two semantics agree on every step, and end alike:"
        return "\n".join([agreement, narrator.term(result.term), narrator.ending(result)]), True
    _, *account = describe(extended, divergence, (lean.language.name, extended.language.name), width).split("\n")
    heading = f"the two semantics part at step {divergence.step:,}"  # "diverges" would sound like a loop
    return "\n".join([heading, *account, "  why", *_reasons((lean, extended), divergence, width)]), False


def _reasons(headers: tuple[Header, Header], divergence: Divergence, width: int) -> Iterator[str]:
    for header, side in zip(headers, divergence.sides, strict=True):
        language = header.language
        assert side is not None and divergence.before is not None
        if not isinstance(side, Ending):
            reason = " ".join(language.rules[name].explanation for name in (*(side.context or ())[-1:], str(side.rule)))
        elif side.error:
            reason = side.error.message
        else:
            reason = language.teaching.obstacle(divergence.before).reason
        yield Narrator(language, View(width)).prose(f"{language.name + ':':10}{reason}", "    ", " " * 14)
