"""Reads ML style. Each method named `on_x` builds what the rule `x` of ml.peg matched.

A method gets the value of a part with `yield part`, so that nesting uses no stack.
"""

from collections.abc import Callable, Collection
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, ClassVar

from clair_machine.base.errors import Origin
from clair_machine.base.matching import Building, Match, build
from clair_machine.base.strings import unquoted
from clair_machine.calculus import terms as t
from clair_machine.calculus.justifications import UNSTATED, Aggregated, Axiom, ByRule, RebuttedBy, UndercutBy
from clair_machine.calculus.terms import Term
from clair_machine.calculus.types import (
    BOOL,
    NAT,
    OMITTED,
    STRING,
    UNIT,
    BeliefType,
    Function,
    MetaType,
    Product,
    Sum,
    Type,
)
from clair_machine.syntax.ml_binders import BinderReader
from clair_machine.syntax.ml_words import CALLS, KEYWORDS, word_lists
from clair_machine.syntax.reading import PUNCTUATION


class MlReader(BinderReader):
    grammar_files: ClassVar[tuple[Path, ...]] = (Path(__file__).with_name("ml.peg"),)
    word_lists = word_lists(KEYWORDS, CALLS)
    collapsed: ClassVar[tuple[str, ...]] = ("term",)
    expectations: ClassVar[dict[str, str]] = {
        **{"head": "a term", "single": "a term", "type_atom": "a type", "name": "a name"},
        **{"justification": 'a justification (such as "source")', "confidence": "a confidence (such as 0.9)"},
        **{"number": "a number", "string": "a string", **PUNCTUATION, "open_angle": "`<`", "close_angle": "`>`"},
        **{"colon": "`:` and a type", "dot": "`.`", "equals": "`=`", "arrow": "`=>`"},
        **{"bar": "`|`", "word_in": "`in`", "word_of": "`of`", "sum_pattern": "`inl x` or `inr x`"},
    }
    wholes: ClassVar[Collection[str]] = ("head", "argument", "single", "type_atom", "justification")
    base_types: ClassVar[dict[str, Type]] = {"Nat": NAT, "Bool": BOOL, "String": STRING, "Unit": UNIT}
    calls: ClassVar[dict[str, Callable[..., Term]]] = {call.tag: call for call in CALLS}
    words: ClassVar[Collection[str]] = (
        *(*KEYWORDS, *base_types, "Belief", "Meta"),
        *("axiomJ", "rule", "agg", "undercut_j", "rebut_j"),
    )

    def program(self, start: int) -> Term:
        builders, prefixes = self._builders(), []
        # One top-level binder at a time, so that the parse tree of a long program never exists whole.
        while binder := self.attempt("binder", start):
            prefixes.append(build(binder, builders, self))
            start = binder.end
        return self.completed(prefixes, build(self.match("ending", start).children[0], builders, self))

    def on_term(self, match: Match) -> Building[Term]:
        head, suffixes = match.children
        if len(suffixes) == 1 and (only := suffixes[0].children[1]).name != "projection":  # the commonest case
            return t.App((yield head), (yield only), origin=self.origin(match))
        atoms = [((yield head), head.start, head.end)]
        for suffix in suffixes:
            chosen = suffix.children[1]
            if chosen.name == "projection":
                operand, start, _ = atoms[-1]
                project = t.Fst if self.token(chosen) == ".1" else t.Snd
                atoms[-1] = project(operand, origin=Origin(self.source, start, chosen.end)), start, chosen.end
            else:
                atoms.append(((yield chosen), chosen.start, chosen.end))
        term: Term = atoms[0][0]
        for argument, _, end in atoms[1:]:
            term = t.App(term, argument, origin=Origin(self.source, match.start, end))
        return term

    def on_name(self, match: Match) -> Term:
        return self.variable(match)

    def on_index(self, match: Match) -> Term:
        return t.Var(self.natural(match), origin=self.origin(match))

    def on_number(self, match: Match) -> Term:
        return t.LitNat(self.natural(match), origin=self.origin(match))

    def on_boolean(self, match: Match) -> Term:
        return t.LitBool(self.token(match) == "true", origin=self.origin(match))

    def on_string(self, match: Match) -> Term:
        return t.LitString(self.string(match), origin=self.origin(match))

    def string(self, match: Match) -> str:
        return unquoted(self.token(match), self.origin(match))

    def on_unit(self, match: Match) -> Term:
        return t.LitUnit(origin=self.origin(match))

    def on_group(self, match: Match) -> Match | Building[Term]:
        inner: Match = match.children[1]
        return self.pair(match) if match.children[2].children else inner

    def pair(self, group: Match) -> Building[Term]:
        _, first, rest = group.children
        return t.Pair((yield first), (yield rest.children[1]), origin=self.origin(group))

    def on_belief(self, match: Match) -> Building[Term]:
        _, _, payload, _, confidence, reason, _ = match.children
        return t.Belief(
            (yield payload), self.confidence(confidence), (yield from self.reason(reason)), origin=self.origin(match)
        )

    def reason(self, optional: list[Match]) -> Building[Any]:
        return (yield optional[0].children[1]) if optional else UNSTATED

    def on_unary(self, match: Match) -> Building[Term]:
        word, _, operand, _ = match.children
        return self.calls[self.token(word)]((yield operand), origin=self.origin(match))

    def on_binary(self, match: Match) -> Building[Term]:
        word, _, left, _, right, _ = match.children
        return self.calls[self.token(word)]((yield left), (yield right), origin=self.origin(match))

    def on_projected(self, match: Match) -> Building[Term]:
        word, _, first, rest = match.children
        return self.calls[self.token(word)]((yield from self.enclosed(first, rest)), origin=self.origin(match))

    def on_injection(self, match: Match) -> Building[Term]:
        word, other_side, _, first, rest = match.children
        inject = yield from self.injector(word, other_side)
        return inject((yield from self.enclosed(first, rest)), origin=self.origin(match))

    def enclosed(self, first: Match, rest: Match) -> Building[Any]:
        """Builds what the brackets of a call hold: one term, or a pair as in `fst (1, 2)`."""
        if not rest.children:
            return (yield first)
        return t.Pair((yield first), (yield rest.children[1]), origin=Origin(self.source, first.start, rest.end))

    def injector(self, word: Match, other_side: list[Match]) -> Building[Callable[..., Term]]:
        other = (yield other_side[0].children[1]) if other_side else OMITTED
        return partial(t.Inl if self.token(word) == "inl" else t.Inr, other)

    def on_applied(self, match: Match) -> Building[Term]:
        word, _, single, projections = match.children
        call = (yield from self.injector(*word.children)) if word.children else self.calls[self.token(word)]
        operand = yield single
        for projection in projections:
            project = t.Fst if self.token(projection) == ".1" else t.Snd
            operand = project(operand, origin=Origin(self.source, single.start, projection.end))
        return call(operand, origin=self.origin(match))

    def on_type(self, match: Match) -> Building[Type]:
        """Builds a type, in which products bind tighter than sums, and sums tighter than arrows."""
        first, tails = match.children
        arrows: list[list[Type]] = [[(yield first)]]
        for tail in tails:
            operator, operand = self.token(tail.children[0]), (yield tail.children[1])
            if operator in "×*":
                arrows[-1][-1] = Product(arrows[-1][-1], operand)
            elif operator == "+":
                arrows[-1].append(operand)
            else:
                arrows.append([operand])
        result = _summed(arrows.pop())
        while arrows:
            result = Function(_summed(arrows.pop()), result)
        return result

    def on_base_type(self, match: Match) -> Type:
        return self.base_types[self.token(match)]

    def on_type_group(self, match: Match) -> Building[Any]:
        return (yield match.children[1])

    def on_belief_type(self, match: Match) -> Building[Type]:
        return BeliefType((yield match.children[2]), self.confidence(match.children[5]))

    def on_meta_type(self, match: Match) -> Building[Type]:
        _, _, payload, _, _, level, _, _, bound, _ = match.children
        return MetaType((yield payload), self.natural(level), self.confidence(bound))

    def on_source(self, match: Match) -> Axiom:
        return Axiom(self.string(match))

    def on_axiom(self, match: Match) -> Axiom:
        return Axiom(self.string(match.children[2]))

    def on_by_rule(self, match: Match) -> Building[ByRule]:
        return ByRule(self.string(match.children[2]), (yield match.children[4]))

    def on_aggregated(self, match: Match) -> Building[Aggregated]:
        return Aggregated((yield match.children[2]))

    def on_attacked(self, match: Match) -> Building[UndercutBy | RebuttedBy]:
        word, _, target, _, attacker, _ = match.children
        attack = UndercutBy if self.token(word) == "undercut_j" else RebuttedBy
        return attack((yield target), (yield attacker))

    def on_premises(self, match: Match) -> Building[tuple[Any, ...]]:
        return (yield from self.items_of(match.children[1]))

    def items_of(self, optional: list[Match]) -> Building[tuple[Any, ...]]:
        """Builds the items of a list with commas, which may be empty."""
        if not optional:
            return ()
        first, others = optional[0].children
        return tuple((yield from self.each([first, *[other.children[1] for other in others]])))

    @classmethod
    @lru_cache(maxsize=8)
    def _builders(cls) -> dict[str, Any]:
        return {name.removeprefix("on_"): getattr(cls, name) for name in dir(cls) if name.startswith("on_")}


def _summed(summands: list[Type]) -> Type:
    total = summands[0]
    for summand in summands[1:]:
        total = Sum(total, summand)
    return total
