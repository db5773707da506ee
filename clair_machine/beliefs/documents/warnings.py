"""Finds the warnings of a document: signs that its numbers or its shape deserve less trust than they claim."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from clair_machine.base.errors import clipped, did_you_mean
from clair_machine.base.numbers import brief_text
from clair_machine.base.phrases import counted, joined, listed
from clair_machine.beliefs.documents.errors import quoted_ids
from clair_machine.beliefs.documents.reading import Belief, Reading, source_type
from clair_machine.beliefs.statements import ALL, ANY, MIN
from clair_machine.calculus.confidence import HALF
from clair_machine.seam.findings import Code, Finding, in_file_order

_ABOVE_SUPPORT = Code("above-support", "A belief claims more than its premises allow.")
_LOEB = Code("loeb", "A belief about a belief claims more than the square of its confidence.")
_UNSTRATIFIED = Code("unstratified", "A belief speaks of another, and is at no higher level.")
_REPEATED = Code("repeated", "A belief says what an earlier one has said.")
_UNDECIDED = Code("undecided", "Three or more options with the same premises all stand at 0.5.")
_FLAT = Code("flat", "Five or more beliefs from `@self` all have one confidence.")
_DISCONNECTED = Code("disconnected", "A belief has no link to anything that the user said.")
_UNKNOWN_SOURCE = Code("unknown-source", "A source is of no known type.")

SOURCE_TYPES = ("user", "ctx", "self", "file", "model", "tool", "doc", "test", "reviewer", "metric")
WORD = re.compile(r"\w+(?:\.\w+)*")
"""A stretch of content that may be an id."""

_DIGIT = re.compile("[0-9]")
_FEWEST_UNDECIDED, _FEWEST_FLAT = 3, 5
_SUMS = {ALL: "{}", ANY: "{}", MIN: "min({})"}
_OPERATORS = {ALL: " × ", ANY: " ⊕ ", MIN: ", "}

Ratio = tuple[int, int]


def warnings_of(reading: Reading, *, has_errors: bool) -> list[Finding]:
    found = [*_overconfident(reading), *_unstratified(reading), *_repeated(reading), *_uninformative(reading)]
    found += () if has_errors else _disconnected(reading)
    return in_file_order([*found, *_unknown_sources(reading), *reading.warnings])


def _overconfident(reading: Reading) -> Iterator[Finding]:
    """The sums are done on integers, which is several times as fast as on fractions."""
    beliefs = reading.beliefs
    ratios = {id: belief.confidence.as_integer_ratio() for id, belief in beliefs.items()}
    ratios = {id: ratio for id, ratio in ratios.items() if 0 <= ratio[0] <= ratio[1]}
    for id, (above, below) in ratios.items():
        belief = beliefs[id]
        known = [premise for premise in belief.premises if premise in ratios]
        if belief.level and (lower := [premise for premise in known if beliefs[premise].level < belief.level]):
            weakest = beliefs[min(lower, key=lambda premise: beliefs[premise].confidence)]
            if 100 * above > below * (cap := _hundredths(ALL, [ratios[weakest.id]] * 2)):
                yield _above_loeb(reading, belief, weakest, Fraction(cap, 100))
        if known and len(known) == len(belief.premises):
            cap = _hundredths(belief.mode, [ratios[premise] for premise in known])
            if 100 * above > below * cap:
                yield _above_support(reading, belief, Fraction(cap, 100))


def _hundredths(mode: str, ratios: list[Ratio]) -> int:
    """The support of these premises, in hundredths and rounded up."""
    if mode == MIN or len(ratios) == 1:
        return min([-(-100 * above // below) for above, below in ratios])
    if mode == ANY:
        above, below = _product([(below - above, below) for above, below in ratios])
        return 100 - 100 * above // below
    above, below = _product(ratios)
    return -(-100 * above // below)


def _product(ratios: list[Ratio]) -> Ratio:
    """Multiplies in pairs, since one by one would be quadratic in a long list."""
    while len(ratios) > 1:
        pairs = zip(ratios[::2], [*ratios[1::2], (1, 1)], strict=False)
        ratios = [(a * c, b * d) for (a, b), (c, d) in pairs]
    return ratios[0]


def _above_loeb(reading: Reading, belief: Belief, premise: Belief, cap: Fraction) -> Finding:
    message = (
        f"`{clipped(belief.id)}` claims {brief_text(belief.confidence)}, but `{clipped(premise.id)}` is a level below "
        f"and counts as {brief_text(premise.confidence)}², which allows {brief_text(cap)}"
    )
    hint = "a belief about a belief is discounted to the square, so that self-reference cannot raise confidence"
    return reading.finding(_LOEB, belief.id, "confidence", message, hint)


def _above_support(reading: Reading, belief: Belief, cap: Fraction) -> Finding:
    if len(belief.premises) == 1:
        basis = f"its premise `{clipped(belief.premises[0])}` allows {brief_text(cap)}"
    else:
        numbers = joined(
            (brief_text(reading.beliefs[id].confidence) for id in belief.premises), _OPERATORS[belief.mode]
        )
        basis = f"its premises allow {brief_text(cap)}, from {_SUMS[belief.mode].format(numbers)}"
    message = f"`{clipped(belief.id)}` claims {brief_text(belief.confidence)}, but {basis}"
    hint = "lower it, or state the further evidence that it rests on"
    if belief.mode == ALL and len(belief.premises) > 1:
        hint = "lower it or, if any one premise would do, write them as <(a ∨ b)"
    return reading.finding(_ABOVE_SUPPORT, belief.id, "confidence", message, hint)


def _unstratified(reading: Reading) -> Iterator[Finding]:
    beliefs = reading.beliefs
    for id, belief in beliefs.items():
        if not _DIGIT.search(belief.content):
            continue
        named = [beliefs[word] for word in WORD.findall(belief.content) if word in beliefs and _DIGIT.search(word)]
        if peers := {other.id: other.level for other in named if other.level >= belief.level}:
            message = f"`{clipped(id)}` speaks of {quoted_ids(peers)}, and is at no higher level"
            hint = f"a belief about a belief stands above it: write L{brief_text(max(peers.values()) + 1)}"
            hint = "no belief can speak of itself: reword it" if id in peers else hint
            yield reading.finding(_UNSTRATIFIED, id, "content", message, hint)


def gist(content: str) -> str:
    """What two contents have in common if they differ only in case and spacing."""
    return "".join(content.casefold().split())


def _repeated(reading: Reading) -> Iterator[Finding]:
    first: dict[str, str] = {}
    for id, belief in reading.beliefs.items():
        if (earlier := first.setdefault(gist(belief.content), id)) != id:
            message = f"`{clipped(id)}` says what `{clipped(earlier)}` has said"
            yield reading.finding(_REPEATED, id, "content", message, "cite the earlier belief, or say what is new")


def _uninformative(reading: Reading) -> Iterator[Finding]:
    own = [belief for belief in reading.beliefs.values() if source_type(belief) == "self"]
    halves = {frozenset(belief.premises) for belief in own if belief.confidence.as_integer_ratio() == (1, 2)}
    groups: dict[frozenset[str], list[Belief]] = {}
    for belief in own if halves else ():
        groups.setdefault(frozenset(belief.premises), []).append(belief)
    for group in groups.values():
        if len(group) >= _FEWEST_UNDECIDED and all(belief.confidence == HALF for belief in group):
            message = f"{quoted_ids(belief.id for belief in group)} have the same premises, and all stand at 0.5"
            hint = "nothing tells these options apart: ask which is preferred, and why"
            yield reading.finding(_UNDECIDED, group[0].id, "confidence", message, hint)
    if len(own) >= _FEWEST_FLAT and all(belief.confidence == own[0].confidence for belief in own):
        message = f"all {len(own):,} beliefs from @self have the confidence {brief_text(own[0].confidence)}"
        hint = "one number throughout does not show which steps are doubtful"
        yield reading.finding(_FLAT, own[0].id, "confidence", message, hint)


def parts_without_user(beliefs: Mapping[str, Belief]) -> list[Sequence[str]]:
    """The components, ignoring direction, that hold no belief from the user, if some other component does."""
    asked = [id for id, belief in beliefs.items() if source_type(belief) == "user"]
    if not asked:
        return []
    leaders = {id: id for id in beliefs}

    def leader(id: str) -> str:
        while (above := leaders[id]) != id:
            leaders[id] = id = leaders[above]  # halves the path: the entry is set before `id` moves on
        return id

    for id, belief in beliefs.items():
        for premise in belief.premises:
            leaders[leader(id)] = leader(premise)
    connected = set(map(leader, asked))
    parts: dict[str, list[str]] = {}
    for id in beliefs:
        if (top := leader(id)) not in connected:
            parts.setdefault(top, []).append(id)
    return list(parts.values())


def _disconnected(reading: Reading) -> Iterator[Finding]:
    for first, *others in parts_without_user(reading.beliefs):
        subject = f"and the {counted(len(others), 'belief')} joined to it have" if others else "has"
        message = f"`{clipped(first)}` {subject} no link to anything that the user said"
        yield reading.finding(_DISCONNECTED, first, "id", message, "cite it where it matters, or leave it out")


def _unknown_sources(reading: Reading) -> Iterator[Finding]:
    hints: dict[str, str] = {}
    for id, belief in reading.beliefs.items():
        if (kind := source_type(belief)) not in SOURCE_TYPES:
            if kind not in hints:
                hints[kind] = did_you_mean(kind, SOURCE_TYPES) or f"the types are {listed(SOURCE_TYPES, 'and')}"
            message = f"`{clipped(kind)}` is no known type of source"
            yield reading.finding(_UNKNOWN_SOURCE, id, "source", message, hints[kind])
