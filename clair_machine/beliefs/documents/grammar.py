"""The grammar of one line of a document. It is regular, so one expression reads a whole line."""

import re

from clair_machine.base.strings import STRING
from clair_machine.beliefs.statements import ALL, ANY, MIN
from clair_machine.seam.signs import COMMENT, ELISION, ID, NUMBER, SPACE


def _list_of(item: str, separator: str) -> str:
    return rf"{item}(?:{SPACE}*{separator}{SPACE}*{item})*"


def _bracketed(opening: str, items: str, closing: str) -> str:
    return rf"{opening}{SPACE}*(?:(?:{items}){SPACE}*)?{closing}"


_OPEN_CURLY, _CLOSE_CURLY = "[“„”]", "[”“]"
_CURLY = f"{_OPEN_CURLY}[^”“]*{_CLOSE_CURLY}"
# Curly quotes may nest, so the content ends at the first one that only a comment follows, if there is such a one.
_CURLY_CONTENT = rf"{_OPEN_CURLY}.*?{_CLOSE_CURLY}(?={SPACE}*(?:$|{COMMENT}))|{_CURLY}"
_CONDITION = f"(?:{STRING}|{_CURLY})"
_PLAIN = f"<{_list_of(ID, ',')}"
_GROUP = _bracketed(r"<\(", f"{_list_of(ID, '[∧&]')}|{_list_of(ID, '[∨|]')}", r"\)")
_MINIMUM = _bracketed(r"<min\(", _list_of(ID, ","), r"\)")

FIELDS = {
    "id": ID,
    "confidence": NUMBER,
    "mark": "⊕",
    "level": "L[0-9]+",
    "source": r'@[a-z]+(?::[^\s"]+)?',
    "support": rf"{_MINIMUM}|{_GROUP}|{_PLAIN}(?:{SPACE}+{_PLAIN})*",
    "conditions": _bracketed(r"\?\[", _list_of(_CONDITION, ","), r"\]"),
}
"""The fields before the content, in their order. White space follows each."""
OPTIONAL = ("mark", "level", "support", "conditions")

BELIEF = re.compile(
    f"{SPACE}*"
    + "".join(f"(?:(?P<{name}>{pattern}){SPACE}+){'?' * (name in OPTIONAL)}" for name, pattern in FIELDS.items())
    + f"(?P<content>{STRING}|{_CURLY_CONTENT}){SPACE}*(?P<rest>.*)"
)
INSIGNIFICANT = re.compile(f"{SPACE}*(?:$|{COMMENT})")
ELIDED = re.compile(f"{SPACE}*({ELISION})")
ATTEMPT = re.compile(rf"{SPACE}*({ID}){SPACE}+(?:{NUMBER}|\?)")
"""The start of a line that is meant as a belief, whether or not the rest can be read."""
IDS = re.compile(ID)

_CONDITIONS = re.compile(_CONDITION)
_PROTECTED = re.compile(r'\\(["\\])')


def support_in(text: str | None, is_marked: bool) -> tuple[tuple[str, ...], str]:
    """The premises in a support field, each once, and their mode. `is_marked` tells whether the line has a `⊕`."""
    if text is None:
        return (), ANY if is_marked else ALL
    if text[-1] != ")":
        mode = ANY if is_marked else ALL
    elif text[1] == "m":
        mode, text = MIN, text[4:]
    else:
        mode = ANY if "∨" in text or "|" in text else ALL
    ids = IDS.findall(text)
    return tuple(ids if len(ids) == 1 else dict.fromkeys(ids)), mode


def conditions_in(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(text_of, _CONDITIONS.findall(text))))


def text_of(literal: str) -> str:
    """The text between the quotes. A backslash that has nothing to protect stays, as in `"\\d+"`."""
    return _PROTECTED.sub(r"\1", literal[1:-1]) if "\\" in literal else literal[1:-1]


def literal_of(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
