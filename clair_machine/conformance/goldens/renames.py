"""Recognises a renamed program: it has no golden, and an orphaned golden starts from that very program."""

from collections.abc import Iterator
from contextlib import suppress
from os.path import commonprefix
from typing import NamedTuple, TypeAlias

from clair_machine.base.errors import ClairError
from clair_machine.base.json_values import json_text
from clair_machine.conformance.goldens.cases import Case, is_there
from clair_machine.conformance.goldens.settings import Settings, header_for
from clair_machine.seam import table
from clair_machine.seam.findings import Findings
from clair_machine.trace.reading import read_traces
from clair_machine.trace.records import Header


class _Orphan(NamedTuple):
    case: Case
    header: Header


_Orphans: TypeAlias = dict[str, dict[str, list[_Orphan]]]
"""By the name of their language, and then by `_text`."""


def renames(cases: list[Case]) -> Iterator[tuple[Case, Case]]:
    """Each renamed program with its orphan. Where several fit, the one with the most similar name is taken."""
    programs = [case for case in cases if case.lacks == "golden"]
    with Findings():  # the check that follows gives the findings
        orphans = _indexed([case for case in cases if case.lacks == "program"]) if programs else {}
        fitting = {case: _fitting(case, orphans) for case in programs}
    pairs = [(new, old) for new in fitting for old in fitting[new]]
    # A program that fits few orphans chooses first, so that one that fits many cannot take its only one.
    pairs.sort(key=lambda pair: (-len(fitting[pair[0]]), _likeness(*pair)), reverse=True)
    taken: set[Case] = set()
    for pair in pairs:
        if taken.isdisjoint(pair):
            taken.update(pair)
            yield pair


def _indexed(cases: list[Case]) -> _Orphans:
    orphans: _Orphans = {}
    for case in cases:
        with suppress(ClairError):
            if is_there(case.golden) and not case.golden.is_symlink():  # moving a link may break it
                header = next(read_traces(case.golden)).header
                text = _text(header)
                orphans.setdefault(header.language.name, {}).setdefault(text, []).append(_Orphan(case, header))
    return orphans


def _text(header: Header) -> str:
    """What equal programs have in common. The JSON of a reasoner's program may hold its comments, so it will not do."""
    return "" if header.language.traits.records_changes else json_text(header.language.encode(header.term))


def _fitting(case: Case, orphans: _Orphans) -> list[Case]:
    """The orphans that have the program's term, and agree with its `#semantics` line and its world file."""
    found = []
    for name, by_text in orphans.items():
        if table.name_by_suffix(case.program, name) != name:
            continue
        with suppress(ClairError):
            if not is_there(case.program):
                continue
            today = header_for(case, Settings(unchecked=True), next(iter(by_text.values()))[0].header)
            world = (today.language.world or {}) if case.world and is_there(case.world) else None
            for orphan, header in by_text.get(_text(today), ()) if today.language.name == name else ():
                if header.term == today.term and (world is None or world == (header.language.world or {})):
                    found.append(orphan)
    return found


def _likeness(new: Case, old: Case) -> tuple[bool, int]:
    """Whether the file was only moved, and how many characters the two names share at their start and their end."""
    shared = sum(len(commonprefix([new.stem[::way], old.stem[::way]])) for way in (1, -1))  # noqa: RUF071
    return new.stem.rpartition("/")[2] == old.stem.rpartition("/")[2], shared
