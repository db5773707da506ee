"""Removes the notes that say what a step substituted, such as `[x := 1]`. They are not graded."""

import re

from clair_machine.base.errors import Origin, Source
from clair_machine.base.strings import STRING
from clair_machine.seam.findings import Code
from clair_machine.teach.grading.cleaning import bound_names

_UNGRADED_SUBSTITUTION = Code("ungraded-substitution", "A note of a substitution is not graded.")

_NAME = r"[^\W\dλ][\w']*+"
_LEAD_IN = r"(?:[,:] *|(?<![\w'])(?:with|where) +)"
_NOTE = re.compile(
    rf"(?:(?P<opening>[(\[{{]) *(?:(?P<rules>[^\W\dλ][\w ,›-]{{0,80}}?) *{_LEAD_IN})?|{_LEAD_IN}|(?<=\t)|(?<=  ))"
    rf"(?P<name>{_NAME}) *:="
)
_ARROW = r"[-=~]>|[→⟶⇒⟹↦]|(?<![:=<>!])=(?!=)"
_STRUCTURE = re.compile(rf"(?P<opens>[(\[{{])|(?P<closes>[)\]}}])|(?P<binds>[λ\\]|\b(?:fun|let)\b)|[-=~|]*(?:{_ARROW})")
_LONGEST_CONTEXT = 2000


def without_substitutions(source: Source) -> Source:
    """`source`, which has no comments, with spaces for these notes. The first gets a finding."""
    if ":=" not in source.text:
        return source
    masked = re.sub(f"{STRING}?", lambda found: '"' * len(found[0]), source.text)
    characters, places, at = list(source.text), [], 0
    while note := _NOTE.search(masked, at):
        at, end = note.end(), _end_of(note, masked)
        if end is None or _is_pending(note, end, masked):
            continue
        kept = source.text[note.start() : note.end("rules")] + source.text[end - 1] if note["rules"] else ""
        characters[note.start() : end] = kept.ljust(end - note.start())
        places.append(Origin(source, note.start("name"), end - bool(note["opening"])))
        at = end
    if places:
        others = f", nor {len(places) - 1:,} more like it" if places[1:] else ""
        _UNGRADED_SUBSTITUTION.report(f"this note of a substitution is not graded{others}", places[0])
    return source._replace(text="".join(characters))


def _end_of(note: re.Match[str], text: str) -> int | None:
    """Where a note ends: after its bracket, or if it has none, at the next step or the end of its line."""
    line_end = len(text) if (newline := text.find("\n", note.end())) < 0 else newline
    depth, may_hold_arrows = 0, bool(note["opening"])
    for found in _STRUCTURE.finditer(text, note.end(), min(line_end, note.end() + _LONGEST_CONTEXT)):
        depth += bool(found["opens"]) - bool(found["closes"])
        may_hold_arrows |= bool(found["binds"]) and not depth
        if depth < 0:
            return found.end() if note["opening"] else None
        if not (found.lastgroup or depth or may_hold_arrows):
            return found.start()
    return None if note["opening"] else line_end


def _is_pending(note: re.Match[str], end: int, text: str) -> bool:
    """Whether this is part of a term, as in `(x, x)[x := 1]`. To drop it would make right work look wrong."""
    before = re.split(rf"\n|{_ARROW}", text[max(0, note.start() - _LONGEST_CONTEXT) : note.start()])[-1]
    after = re.split(rf"\n|{_ARROW}", text[end : end + _LONGEST_CONTEXT], maxsplit=1)[0]
    term = f"{before} {after}"
    return note["name"] in set(re.findall(_NAME, term)) - bound_names(term)
