"""Generates single operations from the parts of whole programs, for any semantics.

A program's run reaches `a < a` or `7 / -2` once in thousands of steps. Here each constructor is as likely as any other,
and its operands are often equal, or are boundary values.
"""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction

from clair_machine.calculus import terms as t
from clair_machine.calculus.nodes import Node, distinct
from clair_machine.calculus.terms import Term
from clair_machine.conformance.generators.choices import Chooser
from clair_machine.programs.semantics import Semantics

_ATTEMPTS = 30


class Operations:
    def __init__(self, chooser: Chooser, semantics: Semantics, programs: Iterable[Term]) -> None:
        self._chooser, self._semantics = chooser, semantics
        self._shapes: dict[type[Term], list[Term]] = {}
        self._values: dict[str | None, dict[type[Node], list[Term]]] = {}
        """By their kind, and then by each constructor in their labels, so that a rare one is often drawn."""
        for program in programs:
            self._take_apart(program)

    def _take_apart(self, program: Term) -> None:
        for part in distinct(program, lambda part: part.subterms()):
            assert isinstance(part, Term)
            if part.is_value:
                for node in distinct(part, _labels):
                    self._values.setdefault(part.value_noun, {}).setdefault(type(node), []).append(part)
            elif type(part) in self._semantics.arms:
                self._shapes.setdefault(type(part), []).append(part)

    def term(self) -> Term:
        """Most often a redex; otherwise one whose operands are of the wrong kinds, or are yet to be computed."""
        chooser = self._chooser
        shape = chooser.pick(chooser.pick([*self._shapes.values()]))
        count = len(self._semantics.arms[type(shape)].operands(shape))
        for _ in range(1 if chooser.one_in(10) else _ATTEMPTS):
            term = shape.with_subterms([*self._operands(count), *shape.subterms()[count:]])
            if self._semantics.step(term):
                break
        for at in range(count) if chooser.one_in(4) else ():
            if not chooser.one_in(3):
                term = term.with_subterm(at, t.Let(term.subterms()[at], t.Var(0)))
        return term

    def _operands(self, count: int) -> list[Term]:
        chooser, kinds = self._chooser, [*self._values.values()]
        if chooser.one_in(2):
            kinds = [chooser.pick(kinds)]
        operands = [self._at_an_edge(chooser.pick(chooser.pick([*chooser.pick(kinds).values()]))) for _ in range(count)]
        return operands[:1] * count if chooser.one_in(4) else operands

    def _at_an_edge(self, value: Term) -> Term:
        """Sometimes the value with other numbers or strings in its own fields."""
        labels = {int: self._chooser.natural, str: self._chooser.string, Fraction: self._chooser.confidence}
        if self._chooser.one_in(3):
            with suppress(ValueError):  # the constructor's own validator
                return value.with_fields(labels[type(f)]() if type(f) in labels else f for f in value.fields())
        return value


def _labels(node: Node) -> list[Node]:
    return [child for child in node.children() if not isinstance(child, Term)]
