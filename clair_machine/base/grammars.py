r"""Has parsimonious read a grammar, and hands its rules to the matcher of matching.py.

A grammar keeps within these bounds, which a test checks:
- Each token is a regular expression without flags, which `re` and `regex` read alike.
- No token looks at the text before it, and a partial match tells which characters it may start with. That can fail
  where `\b` or the like is tested after a single character, as in `-\b`.
- Nothing that is repeated matches an empty text.
"""

import re
from collections.abc import Callable, Collection
from functools import lru_cache, partial

import parsimonious
from parsimonious.expressions import Expression, Lookahead, OneOf, Quantifier, Regex, Sequence

from clair_machine.base.matching import Choice, Match, Matcher, Series, Token

_LONG_TEXT = 5000
"""From this length on, it pays to compile the tokens a second time, for the faster `re`."""
_MOST_CHARACTERS = 1000
"""For how many next characters a choice remembers its alternatives."""


class Grammar:
    """A grammar in parsimonious's notation, which reads texts of any depth."""

    def __init__(self, text: str, collapsed: Collection[str] = (), punctuation: Collection[str] = ()) -> None:
        """Two options make the tree smaller, and so reading faster.

        A rule in `collapsed`, such as `sum = product more*`, gives way to its first part if that is all it matched.
        A token in `punctuation` leaves None as its match, where it is a plain part of a sequence.
        """
        expressions = parsimonious.Grammar(text)
        self._rules = _Rules(expressions, collapsed, punctuation, uses_re=False)
        self._fast_rules = _Rules(expressions, collapsed, punctuation, uses_re=True)

    def over(self, text: str) -> Callable[[str, int], Match | None]:
        """Gives a function that matches a rule at an offset of `text`. A match need not reach the end of the text."""
        rules = self._fast_rules if len(text) >= _LONG_TEXT and _is_plain(text) else self._rules
        matcher = Matcher(text)
        return lambda rule, start: matcher.match(rules[rule], start)

    def failure(self, rule: str, text: str, start: int = 0) -> tuple[int, set[str]]:
        """The furthest position at which any named rule fails, and all the rules that fail there."""
        matcher = Matcher(text, thorough=True)
        matcher.match(self._rules[rule], start)
        return matcher.furthest, matcher.expected


class _Rules(dict[str, Series]):
    """Converts each of parsimonious's expressions when it is first tried. Threads that race get equal results."""

    def __init__(
        self, grammar: parsimonious.Grammar, collapsed: Collection[str], punctuation: Collection[str], *, uses_re: bool
    ) -> None:
        self._grammar = grammar
        self._collapsed = collapsed
        self._punctuation = punctuation
        self._uses_re = uses_re
        self._converted: dict[int, Series] = {}

    def __missing__(self, name: str) -> Series:
        self[name] = Series(name, [self._choice(self._grammar[name])], is_collapsed=True)
        return self[name]

    def _token(self, expression: Regex) -> Token:
        pattern = re.compile(expression.re.pattern) if self._uses_re else expression.re
        return Token(expression.name, pattern.match, expression.name in self._punctuation)

    def _series(self, expression: Expression) -> Series:
        if id(expression) not in self._converted:
            if isinstance(expression, Sequence):
                parts = [self._part(member) for member in expression.members]
            else:
                parts = [self._repetition(expression)]
            self._converted[id(expression)] = Series(expression.name, parts, expression.name in self._collapsed)
        return self._converted[id(expression)]

    def _part(self, expression: Expression) -> Token | Choice:
        if isinstance(expression, Regex):
            return self._token(expression)
        if isinstance(expression, Quantifier | Lookahead) and not expression.name:
            return self._repetition(expression)
        return self._choice(expression)

    def _repetition(self, expression: Quantifier | Lookahead) -> Choice:
        """Converts a quantifier or a lookahead. `&x` wants one match of `x`, and `!x` wants none."""
        alternatives = self._choice(expression.members[0]).alternatives
        if isinstance(expression, Quantifier):
            return Choice(alternatives, expression.min, expression.max, repeats=True)
        count = 0 if expression.negativity else 1
        return Choice(alternatives, count, count, looks_ahead=True)

    def _choice(self, expression: Expression) -> Choice:
        return Choice(lru_cache(_MOST_CHARACTERS)(partial(self._alternatives, expression)))

    def _alternatives(self, expression: Expression, character: str) -> list[Token | Series]:
        """Lists what to try for an expression at that character, with choices inside choices spread out."""
        if isinstance(expression, OneOf):
            options = [option for member in expression.members for option in self._alternatives(member, character)]
            if not character:  # a last one that always fails, so that an error can name the whole choice
                options.append(Token(expression.name, lambda text, at: None))
            return options
        if character and not _may_start_with(expression, character):
            return []
        return [self._token(expression) if isinstance(expression, Regex) else self._series(expression)]


def _may_start_with(expression: Expression, character: str) -> bool:
    """Whether the expression might match a text with this start. A wrong True is harmless, and False is exact."""
    if isinstance(expression, Regex):
        try:
            return expression.re.match(character, partial=True) is not None
        except TypeError:  # `re` has no partial match. It stands in for `regex` in a browser.
            return True
    if isinstance(expression, OneOf):
        return any(_may_start_with(member, character) for member in expression.members)
    if isinstance(expression, Lookahead) or (isinstance(expression, Quantifier) and expression.min == 0):
        return True
    return _may_start_with(expression.members[0], character)


def _is_plain(text: str) -> bool:
    """Whether `re` and parsimonious's `regex` agree on which characters of `text` are letters, digits and spaces."""
    characters = "".join(set(text))
    return all(re.findall(kind, characters) == Regex(kind).re.findall(characters) for kind in (r"\w", r"\d", r"\s"))
