"""Matches text against the rules of a grammar, and builds a value from the result, at any depth of nesting.

parsimonious's own matcher recurses as deep as the text nests, so this one keeps its own stack. A property test holds it
to parsimonious. It does not remember matches, so write grammars in which the first few tokens decide each choice.
"""

from collections.abc import Callable, Generator, Mapping
from types import GeneratorType
from typing import Any, NamedTuple, TypeAlias, TypeVar, final

from attrs import define

from clair_machine.base.recursion import Recursive, unwind

T = TypeVar("T")

_FRAMES = 16
"""So many rules call each other directly, which is faster, before one goes back to `unwind`."""
_new = tuple.__new__  # `_new(Match, fields)` is twice as fast as `Match(*fields)`


class Match(NamedTuple):
    """What a rule matched. A choice leaves no match of its own: the alternative that was taken stands for it."""

    name: str
    start: int
    end: int
    children: Any
    """One for each part of the rule: a `Match`, None for punctuation, or a list for a part with `?`, `*` or `+`."""


@final
@define
class Token:
    """A regular expression."""

    name: str
    match: Callable[..., Any]
    is_punctuation: bool = False


@define
class Choice:
    """Takes the first alternative that matches, and does so from `least` to `most` times."""

    alternatives: Callable[[str], list["Token | Series"]]
    """Gives those that can start with a character, or all of them for the empty string."""
    least: int = 1
    most: float = 1
    repeats: bool = False
    """Whether it was written with a quantifier, and so gives a list."""
    looks_ahead: bool = False
    """Whether it only counts its matches, and consumes no text."""


@define(eq=False)
class Series:
    """Parts that match one after another."""

    name: str
    parts: list[Token | Choice]
    is_collapsed: bool = False


class Matcher:
    """Matches rules at any offsets of one text."""

    def __init__(self, text: str, *, thorough: bool = False) -> None:
        """A `thorough` matcher also tries what the next character rules out, and notes what fails where."""
        self.text = text
        self.thorough = thorough
        self.furthest = -1
        """The furthest offset at which a named rule has failed."""
        self.expected: set[str] = set()
        """The names of the rules that failed there."""
        self._dead_ends: set[tuple[Series, int]] = set()  # to try them again could take exponential time

    def match(self, rule: Series, start: int) -> Match | None:
        self._dead_ends.clear()
        return unwind(self._series(rule, start, 0))

    def _series(self, series: Series, start: int, depth: int) -> Recursive[Match | None]:
        """Matches each part in turn. It is one function, since a generator for each choice would be slow."""
        if depth == _FRAMES:
            return (yield self._series(series, start, 0))  # type: ignore[no-any-return]
        if self._dead_ends and (series, start) in self._dead_ends:
            return None
        text = self.text
        at = start
        children: list[Any] = []
        for part in series.parts:
            if type(part) is Token:
                found = part.match(text, at)
                if not found:
                    self._note_failure(part, at)
                    break
                end = found.end()
                children.append(None if part.is_punctuation else _new(Match, (part.name, at, end, ())))
                at = end
                continue

            matches = []
            end = at
            while not (part.repeats and end == len(text)):  # as in parsimonious; it decides what an error expects
                child = None
                for option in part.alternatives("" if self.thorough else text[end : end + 1]):
                    if type(option) is Token:
                        found = option.match(text, end)
                        child = found and _new(Match, (option.name, end, found.end(), ()))
                    else:
                        child = yield from self._series(option, end, depth + 1)
                    if child:
                        break
                    self._note_failure(option, end)
                if not child:
                    break
                matches.append(child)
                end = child.end
                if len(matches) >= part.most:
                    break

            if not part.least <= len(matches) <= part.most:
                break
            if part.looks_ahead:
                children.append(None)
            else:
                children.append(matches if part.repeats else child)
                at = end
        else:
            if series.is_collapsed and children[0].end == at:
                return children[0]  # type: ignore[no-any-return]
            return _new(Match, (series.name, start, at, tuple(children)))
        if at > start:
            self._dead_ends.add((series, start))
        return None

    def _note_failure(self, rule: Token | Series, at: int) -> None:
        if not self.thorough or not rule.name or at < self.furthest:
            return
        if at > self.furthest:
            self.furthest = at
            self.expected = set()
        self.expected.add(rule.name)


Building: TypeAlias = Generator[Match, Any, T]
"""A builder that needs the values of other matches: `value = yield match` builds one."""


def build(match: Match, builders: Mapping[str, Callable[[Any, Match], Any]], reader: object) -> Any:
    """The value of `builders[match.name](reader, match)`.

    A builder returns a value, or is `Building` one, or returns another match that stands for this one.
    """
    waiting: list[Building[Any]] = []
    while True:
        value = builders[match.name](reader, match)
        if type(value) is Match:
            match = value
            continue
        if type(value) is GeneratorType:
            waiting.append(value)
            value = None
        while waiting:
            try:
                match = waiting[-1].send(value)
                break
            except StopIteration as returned:
                value = returned.value
                waiting.pop()
        else:
            return value
