"""Chooses slips, tries each, and sorts it by what the product made of it."""

import random
from collections.abc import Iterable, Iterator
from enum import StrEnum
from functools import cache
from itertools import islice, zip_longest
from typing import NamedTuple

from tests.slips.kinds import Edit, edits_of
from tests.slips.targets import Target, read
from tests.slips.tokens import Text
from tests.slips.verdicts import BAD_INPUT, FAILURE, Crash, Verdict, verdict_of


class Fate(StrEnum):
    REFUSED = "refused"
    """It is bad input."""
    FAILED = "failed"
    """What passed now fails with status 1, as an ill-typed program, an unproved claim or a wrong step does."""
    FLAGGED = "flagged"
    """It has a finding that the original lacked."""
    HARMLESS = "harmless"
    """The verdict is the same."""
    SILENT = "silent"
    """The verdict is another, and nothing says so."""
    CRASHED = "crashed"
    """It gave a traceback, or hung."""


class Slip(NamedTuple):
    target: Target
    kind: str
    edit: Edit

    def text(self) -> str:
        return self.edit.applied(text_of(self.target).whole)


class Trial(NamedTuple):
    slip: Slip
    fate: Fate
    verdict: Verdict | None
    codes: tuple[str, ...] = ()
    """The codes of its new findings, and that of its refusal or its mistake."""
    crash: str = ""


@cache
def text_of(target: Target) -> Text:
    return Text(read(target.path), target.format)


@cache
def original(target: Target) -> Verdict:
    """The verdict with no slip."""
    return verdict_of(target, text_of(target).whole)


def slips_of(targets: Iterable[Target], kind: str, seed: int = 0, most: int | None = None) -> list[Slip]:
    """Up to `most` slips of one kind. The targets take turns, so that a long file does not crowd out the others."""
    piles = []
    for target in targets:
        pile = [Slip(target, kind, edit) for edit in edits_of(kind, text_of(target))]
        random.Random(f"{seed} {kind} {target.path.name}").shuffle(pile)
        piles.append(pile)
    random.Random(f"{seed} {kind}").shuffle(piles)
    return list(islice(_in_turns(piles), most))


def _in_turns(piles: list[list[Slip]]) -> Iterator[Slip]:
    for turn in zip_longest(*piles):
        yield from filter(None, turn)


def tried(slip: Slip) -> Trial:
    before = original(slip.target)
    try:
        after = verdict_of(slip.target, slip.text())
    except Crash as crash:
        return Trial(slip, Fate.CRASHED, None, crash=str(crash))
    codes = set(after.codes - before.codes)
    if after.reason and after.reason != before.reason:
        codes.add(after.reason)
    return Trial(slip, _fate(before, after, slip.target.format.fails_aloud), after, tuple(sorted(codes)))


def _fate(before: Verdict, after: Verdict, fails_aloud: bool) -> Fate:
    if BAD_INPUT in after.statuses:
        return Fate.REFUSED
    if fails_aloud and (0, FAILURE) in zip(before.statuses, after.statuses, strict=True):
        return Fate.FAILED
    if after.codes - before.codes:
        return Fate.FLAGGED
    return Fate.HARMLESS if after.values == before.values else Fate.SILENT
