"""Canonical JSON text of plain data, and where two such values differ."""

import json
from collections.abc import Mapping
from types import GeneratorType
from typing import Any, NamedTuple, TypeAlias

from clair_machine.base.errors import clipped
from clair_machine.base.limits import current_limits, over_limit, within_output_limit
from clair_machine.base.numbers import fraction_text, integer_text

Json: TypeAlias = Any
"""Dicts, lists or tuples, strings, integers, booleans and None. It holds no floats.

A fraction is written as a string. A member of the outermost object may be a generator or a `map`, for a list.
"""

compact = json.JSONEncoder(
    ensure_ascii=False, separators=(",", ":"), check_circular=False, default=fraction_text
).encode
"""Writes plain data as `json_text` does, but with no limit on its length."""
_ABSENT = object()


class RawJson(NamedTuple):
    """JSON that is already text. It may stand alone, or as a member of the outermost object."""

    text: str


_LAZY = frozenset([GeneratorType, map])
_UNENCODED = _LAZY | {RawJson}


def json_text(value: Json) -> str:
    """Writes JSON on one line with no spaces, so that equal values give equal bytes."""
    if type(value) is RawJson:
        return value.text
    if type(value) in _LAZY:
        return f"[{','.join(within_output_limit(map(json_text, value), 'this JSON'))}]"
    if type(value) is dict and not _UNENCODED.isdisjoint(map(type, value.values())):
        return _object_text(value)
    try:
        text = compact(value)
    except ValueError:  # Python refuses to spell a very long integer
        if isinstance(value, int):
            return integer_text(value)
        text = _object_text(value) if isinstance(value, dict) else f"[{','.join(map(json_text, value))}]"
    if len(text) > current_limits().output and not isinstance(value, str):
        raise over_limit("output", "this JSON")
    return text


def _object_text(members: Mapping[str, Json]) -> str:
    return "{" + ",".join([f"{compact(key)}:{json_text(value)}" for key, value in members.items()]) + "}"


class JsonDifference(NamedTuple):
    place: str
    """Such as `new[2]`. It is empty if the values differ as wholes."""
    left: str
    right: str


def first_difference(left: Json, right: Json) -> JsonDifference | None:
    """Finds where two JSON values first differ, if they do. `true` is not 1, and the order of keys does not count."""
    pending: list[tuple[Any, Json, Json]] = [(None, left, right)]
    while pending:
        trail, left, right = pending.pop()
        if isinstance(left, dict) and isinstance(right, dict):
            keys = reversed(left | right)
            pending += [((trail, key), left.get(key, _ABSENT), right.get(key, _ABSENT)) for key in keys]
        elif isinstance(left, list | tuple) and isinstance(right, list | tuple):
            if not _spelled_alike(left, right):
                pairs = enumerate(zip([*left, _ABSENT], [*right, _ABSENT], strict=False))
                pending += reversed([((trail, at), *pair) for at, pair in pairs])
        elif type(left) is not type(right) or left != right:
            return JsonDifference(_place(trail), excerpt(left), excerpt(right))
    return None


def _spelled_alike(left: Json, right: Json) -> bool:
    """A quick test that spares a walk over long lists that are equal."""
    try:
        return len(left) == len(right) > 8 and compact(left) == compact(right)
    except (ValueError, RecursionError):
        return False


def _place(trail: Any) -> str:
    keys = []
    while trail:
        trail, key = trail
        keys.append(f"[{key}]" if isinstance(key, int) else f".{key}")
    return clipped("".join(reversed(keys)).removeprefix("."), 100)


def excerpt(value: Json, most: int = 200) -> str:
    """The start of a value's text, safe to show in a message."""
    try:
        return "nothing" if value is _ABSENT else clipped(json_text(value), most)
    except RecursionError:
        return "a deeply nested value"
