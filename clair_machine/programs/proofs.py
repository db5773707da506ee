"""Prepares a typing derivation for display, by naming its variables and shortening its terms, and prints it as text."""

import re
import textwrap
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from typing import Any

from attrs import define, evolve

from clair_machine.base.errors import Origin, Source, columns
from clair_machine.base.layout import Line
from clair_machine.base.limits import current_limits, over_limit
from clair_machine.base.numbers import brief_text
from clair_machine.base.recursion import Recursive, unwind
from clair_machine.base.strings import STRING
from clair_machine.base.trees import Branch, places
from clair_machine.calculus.nodes import Node, fold, refilled
from clair_machine.calculus.terms import Term, Var
from clair_machine.checker.derivations import Assumption, Derivation, at_grade
from clair_machine.syntax.display import folded
from clair_machine.syntax.naming import Binder
from clair_machine.syntax.printing import ATOM, LOOSEST, Notation, Operand

_CHARACTERS_PER_RULE = 500
"""A generous guess, so that a derivation is refused before any of it is written."""

_PLAIN_NAME = re.compile(r"[^\W\dλ][\w']{0,29}")
_NOWHERE = Source("")


@define(eq=False)
class Proof:
    """A use of a rule at one place in the tree."""

    derivation: Derivation
    term: Term
    """The derivation's term, in which each binder and each variable carries its name."""
    assumed: list[tuple[str, Assumption]]
    """What is in its context and not in that of the conclusion below it."""
    premises: list["Proof"]


class Wording:
    """The texts that both forms of a tree are made of."""

    def __init__(self, notation: Notation) -> None:
        layouts = {**notation.layouts, Var: lambda var: (ATOM, [var.origin.names[0]])}
        self.notation = evolve(notation, layouts=layouts)
        self._names: list[str] = []
        self._taken = set(notation.reserved)
        self._suffixes: dict[str, Iterator[int]] = {}
        self._types: dict[tuple[int, int], str] = {}

    def proof(self, derivation: Derivation) -> Proof:
        most = current_limits().output // _CHARACTERS_PER_RULE
        uses: int = fold(derivation.term, lambda _, parts: min(1 + sum(parts), most + 1), lambda term: term.subterms())
        if uses > most:
            raise over_limit("output", f"a derivation with more than {most:,} uses of rules")
        return unwind(self._named(derivation, []))

    def _named(self, derivation: Derivation, assumed: list[tuple[str, Assumption]]) -> Recursive[Proof]:
        term, premises = derivation.term, []
        wishes = iter(term.origin.names if term.origin else ())
        names = [self._names[-1 - term.index]] if isinstance(term, Var) else []
        for premise, assumptions in zip(derivation.premises, derivation.assumptions, strict=True):
            bound = [(self._enter(next(wishes, "")), assumption) for assumption in assumptions]
            premises.append((yield self._named(premise, bound)))
            for name, _ in bound:
                self._taken.remove(self._names.pop())
                names.append(name)
        if premises or names:
            fields = refilled(term.fields(), Term, (premise.term for premise in premises))
            term = type(term)(*fields, origin=Origin(_NOWHERE, 0, 0, tuple(names)))
        return Proof(derivation, term, assumed, premises)

    def _enter(self, wish: str) -> str:
        """No two variables in scope get the same name, since a premise shows them without their binders."""
        name = stem = wish if _PLAIN_NAME.fullmatch(wish) else "x"
        while name in self._taken:
            name = f"{stem}{next(self._suffixes.setdefault(stem, count(1)))}"
        self._taken.add(name)
        self._names.append(name)
        return name

    def line(self, node: Node, budget: int) -> str:
        """What `display` gives for that budget, but several times as fast, which counts since each rule needs a few.

        It can skip most of the printer, because there are no lines to break and every variable has its final name.
        """
        texts: list[str] = []
        pending: list[Any] = [node if type(node) is Var else folded(node, budget)]
        while pending:
            piece = pending.pop()
            kind = type(piece)
            if kind is str:
                texts.append(piece)
            elif kind is Line:
                texts.append(piece.flat)
            elif kind is list:
                pending += reversed(piece)
            elif kind is Binder:
                texts.append(piece.name)
            elif kind is int or kind is Fraction:
                texts.append(brief_text(piece))
            elif kind is Operand or isinstance(piece, Node):
                inner, least = piece if kind is Operand else (piece, LOOSEST)
                level, pieces = self.notation.layouts[type(inner)](inner)
                pending += reversed(pieces) if level >= least else (")", pieces, "(")
        return "".join(texts)

    def fitted(self, node: Node, room: int) -> str:
        """As much of `node` as fits in that many columns."""
        text = ""
        for budget in (5, 12, 40):  # the small first, since the work follows the budget
            if _width(fuller := self.line(node, budget)) > room:
                break
            if "…" not in (text := fuller):
                break
        for budget in (2, 1):
            if not text or _width(text) > room:
                text = self.line(node, budget)
        if len(text) <= room:
            return text
        kept = text[: room - 2]
        return kept.rstrip("\\") + '…"' if '"' in re.sub(STRING, "", kept) else kept + "…"  # a cut string is closed

    def typed(self, assumption: Assumption, room: int) -> str:
        """A type and its grade, with the type cut to that many columns."""
        kind, grade = assumption
        if (id(kind), room) not in self._types:
            self._types[id(kind), room] = self.fitted(kind, room)
        return self._types[id(kind), room] + at_grade(grade)

    def side_conditions(self, derivation: Derivation, room: int) -> list[tuple[str, str]]:
        """The subtyping and the arithmetic of one use of a rule, each with a label."""
        pairs = [" <: ".join(self.fitted(kind, room) for kind in pair) for pair in derivation.subsumptions]
        return [*(("sub", pair) for pair in pairs), *((sum_.label, str(sum_)) for sum_ in derivation.workings)]


def tree_lines(derivation: Derivation, notation: Notation, width: int = 80) -> Iterator[str]:
    """The conclusion first, with its premises indented beneath it. What lies too deep follows as a tree of its own."""
    wording = Wording(notation)
    for proof, lead, indent, _, continuation in places([wording.proof(derivation)], _branches, width // 4):
        if continuation and lead:
            yield f"{lead}see D{continuation}"
            continue
        if continuation:
            yield from ("", f"D{continuation}:")
        room = max(width - len(indent), 40)
        first, *notes = _paragraph(proof, wording, room)
        yield lead + first
        rail = "│" if proof.premises else " "
        for note in notes:
            yield from (f"{indent}{rail}    {line}" for line in _broken(note, room - 5))


def _branches(proof: Proof) -> list[Branch[Proof]]:
    return [Branch(premise) for premise in proof.premises]


def _width(text: str) -> int:
    return columns(text.replace("…", "."))  # most texts are ASCII but for this sign, and ASCII is quick to measure


def _broken(note: str, room: int) -> list[str]:
    if len(note) <= room:
        return [note]
    return textwrap.wrap(note, room, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def _paragraph(proof: Proof, wording: Wording, room: int) -> list[str]:
    derivation = proof.derivation
    rule = f"[{derivation.rule}] "
    typed = ": " + wording.typed(Assumption(derivation.type, derivation.grade), room - 12)
    beside = room - len(rule) - _width(typed) - 1
    if beside >= 24:
        lines = [f"{rule}{wording.fitted(proof.term, beside)} {typed}"]
    else:
        term = wording.fitted(proof.term, room - len(rule))
        lines = [f"{rule}{term} {typed}"] if _width(term) <= beside else [rule + term, typed]
    lines += [f"given {name} : {wording.typed(assumed, room - 20)}" for name, assumed in proof.assumed]
    return lines + [f"{label} {text}" for label, text in wording.side_conditions(derivation, room // 2)]
