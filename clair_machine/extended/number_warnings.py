"""Warns of numbers that the extended language reads differently from what their writer probably meant."""

import re
from collections.abc import Collection, Iterator
from fractions import Fraction

from clair_machine.base.errors import Origin, Source, clipped
from clair_machine.base.numbers import brief_text, confidence_text, integer_text, is_short_decimal
from clair_machine.seam.findings import Code, Finding

_DOUBLE_MINUS = Code(
    "double-minus", "`--` starts a comment where it looks like subtracting a negative number.", fails_goldens=True
)
_ROUNDED_FRACTION = Code(
    "rounded-fraction", "A division of integers looks like a fraction, and rounds down.", fails_goldens=True
)

_OPERAND = r"[\w']+(?:\.[0-9]+)*"
# `--`, at once a number or a name, and then what could go on in an expression but hardly in a sentence.
_MINUS_MINUS = rf"(?m)--(?=\(*({_OPERAND})[^\S\n]*(?:$|[-+*/%<>=)\],]|!=|&&|\|\||::|(?:in|then|else|with|of)\b))"
_LAST_OPERAND = r"([\w']+|[)\]])[^\S\n]{0,2}\Z"


def double_minuses(source: Source, code: str, names: Collection[str], keywords: Collection[str]) -> Iterator[Finding]:
    """Warns of comments that look like subtracting a negative, as in `5--3`. `code` is the text without comments."""
    for found in re.finditer(_MINUS_MINUS, source.text) if "--" in source.text else ():
        at, operand = found.start(), found[1]
        left = re.compile(_LAST_OPERAND).search(code, max(0, at - 40), at)
        opens_comment = left and code[at] == " " and not source.text[left.end(1) : at].strip()
        if left and opens_comment and left[1] not in keywords and (operand.isdigit() or operand in names):
            mended = f"- -{clipped(operand)}" if source.text[at + 2] != "(" else "- -(…)"
            yield _DOUBLE_MINUS.finding(
                "`--` starts a comment, so the rest of this line is ignored",
                Origin(source, at, at + 2),
                f"to subtract a negative number, write `{mended}`; for a comment, put a space after `--`",
            )


def rounded_fraction(above: int, below: int, origin: Origin) -> Iterator[Finding]:
    """Warns of a division that looks like a fraction, as `1/2` and `7/2` do. `7 / 2` and `6/2` do not."""
    if below == 0 or above % below == 0:
        return
    written = origin.source.text[origin.start : origin.end].rstrip()
    shown = clipped(" ".join(written.split()))
    message = f"`{shown}` divides integers and rounds down, so it is {brief_text(above // below)}"
    if 0 < above < below:
        exact = Fraction(above, below)
        ratio = f"ratio({integer_text(above)}, {integer_text(below)})"
        spellings = [confidence_text(exact), ratio] if is_short_decimal(exact) else [ratio]
        yield _ROUNDED_FRACTION.finding(
            message, origin, f"for the confidence, write {' or '.join(f'`{clipped(s)}`' for s in spellings)}"
        )
    elif len(written.split()) == 1:
        spaced = clipped(written.replace("/", " / "))
        yield _ROUNDED_FRACTION.finding(
            message, origin, f"only confidences, from 0 to 1, can be fractions; to round down, write `{spaced}`"
        )
