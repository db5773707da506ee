"""Builds the constructs of ML style that bind names: functions, `let` and `case`."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar, NamedTuple, TypeAlias

from clair_machine.base.errors import ClairError, Origin
from clair_machine.base.matching import Building, Match
from clair_machine.calculus import terms as t
from clair_machine.calculus.terms import Term
from clair_machine.calculus.types import OMITTED, UNIT, Type
from clair_machine.syntax.reading import Reader

Prefix: TypeAlias = tuple[Callable[..., Term], tuple[Any, ...], Origin, int]
"""A term that lacks its last field: the constructor, the other fields, its place, and how many names it has bound."""


class Pattern(NamedTuple):
    """The left side of an arm."""

    shape: str
    names: tuple[str, ...]


class BinderReader(Reader):
    matchers: ClassVar[dict[tuple[str, str], Callable[..., Term]]] = {("inl", "inr"): t.Case}
    """The constructor for each pair of patterns, in the order of its fields."""

    def prefix(self, constructor: Callable[..., Term], fields: tuple[Any, ...], match: Match, *names: str) -> Prefix:
        """Binds `names`, which stay in scope until the prefix is `completed`."""
        for name in names:
            self.bind(name)
        return constructor, fields, self.origin(match, names), len(names)

    def completed(self, prefixes: list[Prefix], body: Term) -> Term:
        """Puts `body` inside the prefixes, of which the first is the outermost."""
        for constructor, fields, origin, bound in reversed(prefixes):
            self.unbind(bound)
            body = constructor(*fields, body, origin=origin)
        return body

    def each(self, matches: list[Match]) -> Building[list[Any]]:
        values = []
        for match in matches:
            values.append((yield match))
        return values

    def on_bound(self, match: Match) -> Building[Term]:
        binders, body = match.children
        prefixes = yield from self.each(binders)
        return self.completed(prefixes, (yield body))

    def on_matched(self, match: Match) -> Building[Term]:
        binder, body = match.children
        return self.completed([(yield binder)], (yield body))

    def on_let(self, match: Match) -> Building[Prefix]:
        _, name, _, bound, _ = match.children
        return self.prefix(t.Let, ((yield bound),), match, self.name(name))

    def on_let_function(self, match: Match) -> Building[Prefix]:
        _, _, name, parameters, _, body, _ = match.children
        function = self.completed((yield from self.parameters(parameters)), (yield body))
        return self.prefix(t.Let, (function,), match, self.name(name))

    def on_lambda(self, match: Match) -> Building[Prefix]:
        _, name, _, parameter, _ = match.children
        return self.prefix(t.Lam, ((yield parameter),), match, self.name(name))

    def on_lambdas(self, match: Match) -> Building[Prefix]:
        _, _, first, last, _ = match.children
        outer, *inner = yield from self.parameters(first + last)

        def function(kind: Type, body: Term, origin: Origin) -> Term:
            return t.Lam(kind, self.completed([(*lam[:3], 0) for lam in inner], body), origin=origin)

        return function, outer[1], self.origin(match, outer[2].names), 1 + len(inner)

    def parameters(self, groups: list[Match]) -> Building[list[Prefix]]:
        """Binds the parameters, and gives a λ for each."""
        lambdas = []
        for group in groups:
            if group.name == "unit":
                lambdas.append(self.prefix(t.Lam, (UNIT,), group, "_"))
                continue
            names = group.children[1] if group.name == "typed_group" else [group.children[0]]
            kind = OMITTED if group.name == "plain_name" else (yield group.children[2 + (group.name == "typed_group")])
            lambdas += [self.prefix(t.Lam, (kind,), name, self.name(name)) for name in names]
        return lambdas

    def on_case(self, match: Match) -> Building[Prefix]:
        _, scrutinee, _, first_pattern, _, body, _, second_pattern, _ = match.children
        examined, first, second = (yield scrutinee), (yield first_pattern), (yield second_pattern)
        if constructor := self.matchers.get((first.shape, second.shape)):
            names = first.names + second.names
        elif constructor := self.matchers.get((second.shape, first.shape)):
            constructor, names = partial(_with_arms_swapped, constructor), second.names + first.names
        else:
            other = next(pair[pair[0] == first.shape] for pair in self.matchers if first.shape in pair)
            message = f"the first arm is for `{first.shape}`, so this one must be for `{other}`"
            raise ClairError(message, self.origin(second_pattern))
        for name in first.names:
            self.bind(name)
        first_branch = yield body
        self.unbind(len(first.names))
        for name in second.names:
            self.bind(name)
        return constructor, (examined, first_branch), self.origin(match, names), len(second.names)

    on_match = on_case

    def on_sum_pattern(self, match: Match) -> Pattern:
        word, name = match.children
        return Pattern(self.token(word), (self.name(name if name.name == "name" else name.children[1]),))


def _with_arms_swapped(made: Callable[..., Term], examined: Term, first: Term, second: Term, origin: Origin) -> Term:
    return made(examined, second, first, origin=origin)
