"""Writes what a reasoner concludes, or the graph of a program, as a document.

It passes `check` whatever the texts hold. It also avoids the warnings that are about how a model writes, and say
nothing of a machine's conclusions.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from clair_machine.base.errors import ClairError, clipped, printable
from clair_machine.base.numbers import brief_text
from clair_machine.beliefs.documents.reading import Belief, source_type
from clair_machine.beliefs.documents.warnings import SOURCE_TYPES, WORD, gist, parts_without_user
from clair_machine.beliefs.documents.writing import as_decimal, line_of
from clair_machine.beliefs.statements import ALL, ANY
from clair_machine.calculus.confidence import ONE


class Conclusion(NamedTuple):
    """One line of the belief document that a reasoner hands on."""

    key: object
    """Anything hashable that tells it from the others."""
    content: str
    confidence: Fraction
    source: str = "self"
    """What follows the `@`, such as `self`, `user` or `file:people.csv`."""
    premises: Sequence[object] = ()
    """The keys of conclusions that were given earlier."""
    conditions: Sequence[str] = ()
    any_premise: bool = False
    """Whether any one premise suffices. Otherwise all are needed."""
    name: str = ""
    """What its id is made from, so that a panel finds it again after another run. Without one, it gets a number."""


_NOTHING = Conclusion(None, "nothing was concluded", ONE)
"""A text with no belief would be no document."""
_LONGEST_ID = 60


class Entry(NamedTuple):
    """A conclusion, with what only the graph of a program adds to it."""

    conclusion: Conclusion
    mode: str = ALL
    level: int = 0
    comment: str | None = None
    remarks: Sequence[tuple[str, object]] = ()
    """More for the comment: each is a phrase, and the key of the belief that the phrase ends with."""


def of_conclusions(conclusions: Iterable[Conclusion], heading: str) -> Iterator[str]:
    return document_lines((Entry(each, ANY if each.any_premise else ALL) for each in conclusions), [heading])


def document_lines(given: Iterable[Entry], headings: Sequence[str]) -> Iterator[str]:
    entries: dict[object, Entry] = {}
    for entry in given:
        entries.setdefault(entry.conclusion.key, entry)
    entries = entries or {None: Entry(_NOTHING)}
    contents = _distinct([_on_one_line(entry.conclusion.content) for entry in entries.values()])
    ids = dict(zip(entries, _ids([entry.conclusion.name for entry in entries.values()], contents), strict=True))
    beliefs = {ids[key]: _belief(entries[key], text, ids) for key, text in zip(entries, contents, strict=True)}
    if parts_without_user(beliefs):  # a machine's conclusions need not all go back to the user
        headings = [*headings, "what the user gave is marked @ctx"]
        for id, belief in beliefs.items():
            if source_type(belief) == "user":
                beliefs[id] = belief._replace(source="ctx" + belief.source.removeprefix("user"))
    yield from (f"; {printable(heading)}" for heading in headings)
    for entry, belief in zip(entries.values(), beliefs.values(), strict=True):
        remarks = [printable(entry.comment)] if entry.comment else []
        remarks += [f"{phrase} {ids[key]}" for phrase, key in entry.remarks]
        if belief.confidence != entry.conclusion.confidence:
            remarks.append(f"rounded down from {brief_text(entry.conclusion.confidence)}")
        yield line_of(belief) + f"  ; {', '.join(remarks)}" * bool(remarks)


def _belief(entry: Entry, content: str, ids: Mapping[object, str]) -> Belief:
    given = entry.conclusion
    if not 0 <= given.confidence <= 1:
        message = f"`{clipped(content)}` has the confidence {brief_text(given.confidence)}"
        raise ClairError(f"{message}, and a document holds only those from 0 to 1")
    premises = tuple(dict.fromkeys(ids[key] for key in given.premises))
    conditions = tuple(dict.fromkeys(map(_on_one_line, given.conditions)))
    mode = entry.mode if len(premises) > 1 else ALL
    confidence = as_decimal(given.confidence)
    return Belief(ids[given.key], confidence, content, _source(given.source), premises, mode, conditions, entry.level)


def _on_one_line(text: str) -> str:
    return printable(text.replace("\n", "\\n").replace("\t", " "))


def _distinct(contents: Iterable[str]) -> list[str]:
    """Numbers a content that would otherwise be taken for a repetition, such as `p("A")` after `p("a")`."""
    seen: Counter[str] = Counter()
    found = []
    for content in contents:
        text, original = content, gist(content)
        while gist(text) in seen:
            seen[original] += 1
            text = f"{content} ({seen[original]})"
        seen[gist(text)] = 1
        found.append(text)
    return found


def _ids(names: Sequence[str], contents: Iterable[str]) -> list[str]:
    """An id made from each name that gives one of its own, and numbered ids for the rest.

    An id with a digit must not stand in any content, which would seem to speak of that belief.
    """
    words = {word for content in contents for word in WORD.findall(content)}
    spelt = ["_".join(re.findall("[a-z0-9]+", name.lower())) if name.isascii() else "" for name in names]
    uses = Counter(spelt)
    taken = {word.rstrip("0123456789") for word in (*words, *spelt) if word[-1:].isdigit()}
    stem = next(stem for length in count(1) if (stem := "b" * length) not in taken)
    numbered = (f"{stem}{number}" for number in count(1))
    ids = []
    for id in spelt:
        is_usable = id[:1].isalpha() and uses[id] == 1 and len(id) <= _LONGEST_ID
        while id in words and re.search("[0-9]", id):
            id += "_"
        ids.append(id if is_usable else next(numbered))
    return ids


def _source(source: str) -> str:
    """`self` becomes `tool`, since the warnings on a model's own numbers do not apply to computed ones."""
    kind, _, reference = source.partition(":")
    if kind not in SOURCE_TYPES:
        kind, reference = "ctx", source
    kind = "tool" if kind == "self" else kind
    # A panel would take `model:a/b` for a citation.
    unsafe = r'[\s"%/]' if kind in ("model", "reviewer") else r'[\s"%]'
    escaped = re.sub(unsafe, lambda found: "".join(f"%{byte:02X}" for byte in found[0].encode()), printable(reference))
    return f"{kind}:{escaped}" if escaped else kind
