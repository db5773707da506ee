"""Reasons why a comparison may show less than its user thinks. They are plain data, so they can be pickled."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from clair_machine.seam.findings import Code, Finding

_PLACES_SHOWN = 5
_RECORD_ANEW = "to change it, record the golden again with --update --force"


class Kind(Enum):
    """What is said after the count, and what to do about it. `{one|many}` gives a word in both numbers."""

    UNKNOWN_KEY = (
        "unknown {key|keys} in a trace {was|were} not compared",
        "correct the spelling, or begin the key with `x-` if it is your own",
    )
    REPEATED_KEY = (
        "{key comes|keys come} twice in one object of a trace, and only the last value was read",
        "keep the value that is meant, and delete the other",
    )
    OTHER_SETTINGS = (
        "{pair|pairs} of traces {was|were} recorded with different settings",
        "record both sides with the same semantics and world",
    )
    NOTHING_SHARED = (
        "{pair|pairs} of traces {has|have} only terms on one side and only rule names on the other",
        "record one side in full, so that the steps can be compared",
    )
    SEMANTICS_FROM_GOLDEN = (
        "{program has|programs have} no #semantics line, and ran under the semantics of {its golden|their goldens}",
        "add the line, or pass the same --semantics to `clair golden`; if the golden is wrong, delete it",
    )
    WORLD_FROM_GOLDEN = (
        "{program has|programs have} no world file, and ran in the world of {its golden|their goldens}",
        "add the file, or pass the same --world to `clair golden`; if the golden is wrong, delete it",
    )
    FUEL_IGNORED = ("{golden keeps its|goldens keep their} own fuel, so --fuel was ignored", _RECORD_ANEW)
    SEMANTICS_IGNORED = (
        "{golden keeps its|goldens keep their} own semantics, so --semantics was ignored",
        _RECORD_ANEW,
    )
    WORLD_IGNORED = ("{golden keeps its|goldens keep their} own world, so --world was ignored", _RECORD_ANEW)
    COMPACT_IGNORED = ("{golden keeps its|goldens keep their} full form, so --compact was ignored", _RECORD_ANEW)
    FORCE_IGNORED = (
        "{golden has a producer|goldens have producers}, so --force was ignored",
        "this machine cannot remake another producer's trace, so only you can delete one",
    )
    SETTINGS_LOST = (
        "damaged {golden was|goldens were} written again without {its|their} fuel, semantics and world",
        "the header could not be read, so compare the new one with the one in version control",
    )
    STRAY_WORLD = (
        "world {file has|files have} no program, and {was|were} not used",
        "the world of x.clair is x.world.toml: rename the file, or delete it",
    )
    NO_GOLDEN = (
        "{file|files} with the suffix of another language {has|have} no golden, and {was|were} not checked",
        "record a program's golden with --update, or move what is no program out of the folder",
    )
    NO_CASE = (
        "{file is|files are} no program and no golden, and {was|were} not checked",
        "name only programs, their goldens and world files, and folders",
    )
    LINK_SKIPPED = ("symbolic {link was|links were} not followed", "point the link elsewhere, or delete it")
    PROGRAM_WARNING = ("{warning was|warnings were} given about the programs", None)

    @property
    def code(self) -> Code:
        return Code(self.name.lower().replace("_", "-"))


class Caveat(NamedTuple):
    kind: Kind
    text: str
    """The place, and what was found there. It is safe to print."""


class Caveats:
    """Counts caveats by kind. It keeps only the first few of each, since there may be millions."""

    def __init__(self, caveats: Iterable[Caveat] = ()) -> None:
        self._counts: Counter[Kind] = Counter()
        self._shown: dict[Kind, list[str]] = {}
        self.add(*caveats)

    def __len__(self) -> int:
        """How many notices they make."""
        return len(self._counts)

    def __str__(self) -> str:
        return "\n".join(map(str, self.notices()))

    def add(self, *caveats: Caveat) -> None:
        for kind, text in caveats:
            self._counts[kind] += 1
            if self._counts[kind] <= _PLACES_SHOWN:
                self._shown.setdefault(kind, []).append(text)

    def notices(self) -> Iterator[Finding]:
        """One for each kind."""
        for kind, count in self._counts.items():
            sentence, advice = kind.value
            lines = [line for text in self._shown[kind] for line in text.split("\n")]
            if count > _PLACES_SHOWN:
                lines.append(f"and {count - _PLACES_SHOWN:,} more")
            yield kind.code.finding("\n  ".join([f"{count:,} {inflected(sentence, count)}", *lines]), hint=advice)


def inflected(sentence: str, count: int) -> str:
    """`sentence` with each `{one|many}` in the number that suits `count`."""
    return re.sub(r"\{([a-z ,]*)\|([a-z ,]*)\}", r"\1" if count == 1 else r"\2", sentence)
