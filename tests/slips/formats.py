"""The formats in which slips are made: how each is spelt, and what counts as its verdict."""

from typing import NamedTuple


class Format(NamedTuple):
    name: str
    verdict: str
    """The keys of the commands' JSON that make up the verdict."""
    comment: str = "(?!)"
    """A pattern for the text in which no slip is made."""
    types: str = ""
    """Words that name a type or a sort, and that people take for one another."""
    fails_aloud: bool = True
    """Whether status 1 tells the user that the input is at fault. In CPL it is an answer like any other."""


_CLAIR_COMMENT = r"--.*|;.*|/-(?s:.*?)-/"
_SLASH_COMMENT = r"//.*|/\*(?s:.*?)\*/"
_DOCUMENT_COMMENT = r"(?:^|(?<=\s))(?:;|#|--).*"
FENCE = r"^[ \t>]*(?:```|~~~).*"
# From the start or from a closing fence, to the next opening fence or to the end.
_PROSE = rf"(?:\A|{FENCE}\n?)(?s:.*?)(?:{FENCE}|\Z)"
_CLAIR_TYPES = "Nat Bool String Unit"
_DECISION = "question outcome answer confidence"

LEAN = Format("lean", "outcome term", _CLAIR_COMMENT, _CLAIR_TYPES)
EXTENDED = Format("extended", "outcome term", _CLAIR_COMMENT, "Int Nat Conf Bool String Unit")
WORLD = Format("world", "outcome term", "#.*", "changed_inputs false_assumptions violated_constraints")
ARGON = Format("argon", "true undefined", _SLASH_COMMENT, "Int String Money Date Person Household Decimal")
CSV = Format("argon-csv", "true undefined")
PLAIN = Format("plain", "printed verdicts", _SLASH_COMMENT)
ANSWERS = Format("plain-answers", "printed verdicts")
FORTHEL = Format("forthel", "verdict", "#.*", "Axiom Theorem Definition Signature Lemma")
FORMULA = Format("cpl-formula", "valid", fails_aloud=False)
MODEL = Format("cpl-model", "value subformulas", types="product min")
DOCUMENT = Format("document", "result confidence why", _DOCUMENT_COMMENT, "L0 L1")
MARKDOWN = Format("markdown", "block result confidence why", f"{_PROSE}|{_DOCUMENT_COMMENT}", "L0 L1")
PANEL = Format("panel", _DECISION, "#.*")
PANEL_DOCUMENT = Format("panel-document", _DECISION, _DOCUMENT_COMMENT, "L0 L1")
GRAPH = Format("graph", "result confidence", types="support undercut rebut")
TRACE = Format("trace", "ok", types="litNat litBool litString")
HOMEWORK = Format("homework", "ok", r"--\s.*|;.*|//.*", _CLAIR_TYPES)

FORMATS = {value.name: value for value in list(globals().values()) if isinstance(value, Format)}
