"""Detects whether a text is a belief document, a panel, a trace or a graph, without parsing it."""

import re
from pathlib import Path, PurePath

from attrs import evolve

from clair_machine.base.errors import ClairError, Origin, Source
from clair_machine.base.files import read_source
from clair_machine.base.limits import Limits, current_limits

LONGEST_DOCUMENT = 128_000_000
"""The characters that a document may have, unless the user has chosen another limit on source text."""

SPACE = r"[\s\u200b\u2060\ufeff]"
"""White space, with the invisible characters that come along when a text is pasted."""
ID = r"[a-z][a-z0-9_]*(?:\.[a-z0-9_]+)*"
NUMBER = r"-?(?:[0-9]*\.)?[0-9]+"
COMMENT = r"(?:;|#|--)"
ELISION = r"(?:\.\.\.|…)"

# These are compiled when they are first used, since every command imports this module.
_INDENT = rf"(?:(?!\n){SPACE})*"
_SIGNIFICANT_LINE = rf"(?m)^{_INDENT}(?!{SPACE}|{COMMENT}|{ELISION})(.+)"
_OPENING = rf"{ID}{SPACE}+{NUMBER}"
_STRING_OR_COMMENT = rf'"(?:[^"\\]|\\.)*"?|{SPACE}{COMMENT}.*'
_SURE_OPENING = rf"{_OPENING}{SPACE}+(?:⊕{SPACE}+)?(?:L[0-9]+{SPACE}+)?@"
_FENCE = r"(?m)^[ \t>*+\-0-9.)]*(?:```|~~~)"
_PANEL_TABLE = r"(?m)^[^\S\n]*(\[(?:agents|questions))(?:\.[^\]\n]+)?\][^\S\n]*(?:#|$)"
_MARKDOWN_SUFFIXES = (".md", ".markdown")


def looks_like_document(text: str) -> bool:
    """Whether the first significant line starts with an id and a number, and has an `@` field.

    A few programs look so too, such as `case 1 of inl x => inl @Nat (x) …`. They stay programs.
    """
    line = re.search(_SIGNIFICANT_LINE, text)
    if line is None or not re.match(_OPENING, line[1]):
        return False
    return bool(re.search(f"{SPACE}@", re.sub(_STRING_OR_COMMENT, " ", line[1])))


def is_surely_document(text: str) -> bool:
    """Whether it begins in a way that no program can, so that there is no need to try reading it as one."""
    line = re.search(_SIGNIFICANT_LINE, text)
    return bool(line and re.match(_SURE_OPENING, line[1]))


def belief_line(text: str) -> re.Match[str] | None:
    """The first line, anywhere in the text, that begins as a belief does."""
    return re.search(rf"(?m)^(?:(?!\n){SPACE}|>)*({_SURE_OPENING.replace(SPACE, f'(?:(?=.){SPACE})')}.*)", text)


def is_trace(text: str) -> bool:
    """Whether a text that begins so is meant as a trace and not as a program."""
    return bool(re.match(r'\s*\{.*"format"[^\S\n]*:[^\S\n]*"clair-trace', text))


def is_graph(text: str) -> bool:
    """Whether a text is meant as a graph and not as a program."""
    return bool(re.match(r"\s*\{", text) and re.search(r'"format"\s*:\s*"clair-graph|"nodes"\s*:', text))


def is_named_markdown(name: str | PurePath) -> bool:
    return PurePath(name).suffix.lower() in _MARKDOWN_SUFFIXES


def looks_like_markdown(source: Source) -> bool:
    """Whether it is named as Markdown or, like a model's answer on standard input, has a fence and a belief."""
    if is_named_markdown(source.name):
        return True
    has_fence = ("```" in source.text or "~~~" in source.text) and re.search(_FENCE, source.text)
    return bool(has_fence and belief_line(source.text)) and not looks_like_document(source.text)


def panel_table(text: str) -> re.Match[str] | None:
    """The first heading of a TOML table that a panel would have."""
    return re.search(_PANEL_TABLE, text) if "[agents" in text or "[questions" in text else None


def read_input(path: str | Path) -> Source:
    """Reads a file that may be a belief document, and so may be far longer than a program."""
    return read_source(path, _limits_for_long_text)


def _limits_for_long_text(head: Source) -> Limits:
    """The current limits or, if this begins a document and the user has set no limit on source text, ample ones."""
    limits = current_limits()
    if limits.source == Limits().source and (looks_like_document(head.text) or looks_like_markdown(head)):
        return evolve(limits, source=LONGEST_DOCUMENT)
    return limits


def as_no_program(error: ClairError, source: Source) -> ClairError:
    """The error that reading `source` as a program gave, or a more helpful one if it holds beliefs."""
    hint = "the commands check, explain, revise, view and diff read documents"
    if looks_like_document(source.text) and (line := re.search(_SIGNIFICANT_LINE, source.text)):
        return ClairError("this is a belief document, where a program is wanted", Origin(source, *line.span(1)), hint)
    if table := panel_table(source.text):
        hint = "the commands panel, check, explain, revise and view read panels"
        return ClairError("this is a panel, where a program is wanted", Origin(source, *table.span(1)), hint)
    if found := belief_line(source.text):
        place = Origin(source, *found.span(1))
        if looks_like_markdown(source):
            return ClairError("this is Markdown with a belief document, where a program is wanted", place, hint)
        if error.origin and error.origin.start < place.start:
            error.hint = (
                f"line {place.line} looks like a belief. If this is a belief document, "
                "each line before its first belief must be a comment, which starts with `;`"
            )
    return error
