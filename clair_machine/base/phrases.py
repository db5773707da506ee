"""Small pieces of English that many messages need."""

import re
from collections.abc import Iterable
from itertools import islice

_MOST_JOINED = 8


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def inflected(sentence: str, count: int) -> str:
    """`sentence` with each `{one|many}` in the number that suits `count`."""
    return re.sub(r"\{([a-z ,]*)\|([a-z ,]*)\}", r"\1" if count == 1 else r"\2", sentence)


def listed(choices: Iterable[str], conjunction: str = "or") -> str:
    *others, last = choices
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def joined(texts: Iterable[str], separator: str = ", ") -> str:
    """The first few texts, and `…` for any others."""
    shown = list(islice(texts, _MOST_JOINED + 1))
    return separator.join(shown if len(shown) <= _MOST_JOINED else [*shown[:-1], "…"])
