"""Reads the two notations that write a constructor and then its fields: S-expressions and Lean."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import Any, ClassVar, get_args

from clair_machine.base.errors import ClairError, Origin, clipped, did_you_mean
from clair_machine.base.json_leaves import noun_for
from clair_machine.base.matching import Match
from clair_machine.base.recursion import Recursive, unwind
from clair_machine.base.strings import unquoted
from clair_machine.calculus import terms as t
from clair_machine.calculus.justifications import JUSTIFICATIONS, UNSTATED, Axiom, Justification
from clair_machine.calculus.nodes import Node
from clair_machine.calculus.terms import TERMS, Term
from clair_machine.calculus.types import TYPES, Base, BeliefType, Function, MetaType, Product, Sum, Type
from clair_machine.syntax.field_descriptions import signature
from clair_machine.syntax.reading import PUNCTUATION, Reader
from clair_machine.syntax.scanning import SEMICOLON_COMMENTS

_BASE_NAMES = get_args(Base.slots[0].sort)


def _by_tag(constructors: Sequence[type[Node]]) -> dict[str, type[Node]]:
    return {constructor.tag: constructor for constructor in constructors}


class PrefixReader(Reader):
    constructors: ClassVar[dict[type, dict[str, type[Node]]]] = {
        Term: _by_tag(TERMS),
        Type: _by_tag(TYPES),
        Justification: _by_tag(JUSTIFICATIONS),
    }
    opening: ClassVar[str]
    """A pattern for a text's first constructor, which tells its notation: the grammars fit almost anything."""

    def read(self) -> Term:
        try:
            return super().read()
        except ClairError:
            first = re.match(self.opening, self.text)
            if first is None or first[1] not in self.constructors[Term]:
                misspelt = first and len(first[0].strip("( ")) > 3 and did_you_mean(first[1], self.constructors[Term])
                self.progress = len(self.text) if misspelt and self.progress <= first.end() else 0  # type: ignore[union-attr]
            raise

    def head(self, item: Any) -> str:
        return self.token(item)

    def literal(self, item: Any, sort: Any, *, lean: bool) -> Any:
        kind = item.name
        if sort is str and kind == "string":
            return unquoted(self.token(item), self.origin(item), lean=lean)
        if sort is Fraction and kind == "number":
            return self.confidence(item)
        if sort is int and kind == "number" and self.token(item).isdigit():
            return self.natural(item)
        if kind == "word" and sort is bool and self.head(item) in ("true", "false"):
            return self.head(item) == "true"
        if kind == "word" and self.head(item) in get_args(sort):
            return self.head(item)
        raise self.misfit(item, noun_for(sort))

    def misfit(self, item: Any, wanted: str, hint: str | None = None) -> ClairError:
        found = self.token(item)
        origin = Origin(self.source, item.start, item.start + len(found))
        return ClairError(f"expected {wanted}, but found `{clipped(' '.join(found[:99].split()), 30)}`", origin, hint)

    def constructor(self, item: Any, sort: type) -> type[Node]:
        known = self.constructors[sort]
        if item.name != "word":
            raise self.misfit(item, f"the constructor of {noun_for(sort)}")
        if (found := known.get(self.head(item))) is None:
            raise self.misfit(item, f"the constructor of {noun_for(sort)}", did_you_mean(self.head(item), known))
        return found

    def made(self, constructor: type[Node], fields: list[Any], form: Any, names: tuple[str, ...] = ()) -> Any:
        if constructor is t.Belief and len(fields) == 2:
            fields.append(UNSTATED)
        if len(fields) < len(constructor.slots):
            raise self.wrong_count(constructor, form)
        if issubclass(constructor, Term):
            return constructor(*fields, origin=self.origin(form, names))
        return constructor(*fields)

    def wrong_count(self, constructor: type[Node], form: Any) -> ClairError:
        return ClairError(f"`{constructor.tag}` takes {self.signature(constructor)}", self.origin(form))

    def signature(self, constructor: type[Node]) -> str:
        return signature(constructor)


class SexprReader(PrefixReader):
    grammar_files = (Path(__file__).with_name("sexpr.peg"),)
    comments = SEMICOLON_COMMENTS
    expectations: ClassVar[dict[str, str]] = {"item": "a term", **PUNCTUATION}
    wholes = ("item",)
    opening = r"\s*\(\s*([\w*]+)\s*"
    constructors: ClassVar[dict[type, dict[str, type[Node]]]] = {
        **PrefixReader.constructors,
        Term: {**_by_tag(TERMS), "let": t.Let, "let*": t.Let, "lambda": t.Lam, "λ": t.Lam},
        Type: {
            **_by_tag(TYPES),
            **{"->": Function, "→": Function, "*": Product, "×": Product, "+": Sum},
            **{"Belief": BeliefType, "Meta": MetaType},
        },
    }
    words: ClassVar[Collection[str]] = ("true", "false")

    def program(self, start: int) -> Term:
        item = self.match("ending", start).children[0]
        term: Term = unwind(self.form(item, Term)) if item.name == "form" else self.atom(item, Term)
        return term

    def items(self, form: Match) -> list[Match]:
        if form.name != "form":
            raise self.misfit(form, "`(`")
        items: list[Match] = form.children[1]
        return items

    def field(self, item: Match, sort: Any) -> Recursive[Any]:
        return (yield self.form(item, sort)) if item.name == "form" else self.atom(item, sort)

    def atom(self, item: Match, sort: Any) -> Any:
        kind, text, origin = item.name, self.token(item), self.origin(item)
        if sort is Type:
            if text.lower() in _BASE_NAMES:
                return Base(text.lower())  # type: ignore[arg-type]
            raise self.misfit(item, "a type", did_you_mean(text, map(str.title, _BASE_NAMES)))
        if kind == "string":
            name = self.literal(item, str, lean=False)
            return Axiom(name) if sort is Justification else t.LitString(name, origin=origin)
        if sort is not Term:
            raise self.misfit(item, noun_for(sort))
        if kind == "number":
            return t.LitNat(self.literal(item, int, lean=False), origin=origin)
        if text in self.words:
            return t.LitBool(text == "true", origin=origin)
        return t.Var(self.natural(item), origin=origin) if text.startswith("#") else self.variable(item)

    def form(self, form: Match, sort: Any) -> Recursive[Any]:
        """Builds a node from a bracketed form.

        `lam` and `let` name their variable first, `case` before each branch, and a list comes last, spread out.
        """
        items = self.items(form)[::-1]
        if not items:
            return t.LitUnit(origin=self.origin(form)) if sort is Term else self.atom(form, sort)
        head = items.pop()
        constructor = self.constructor(head, sort)
        if constructor is t.Let and self.token(head) == "let*":
            return (yield from self.let_chain(form, items[::-1]))
        names = [self.binder(items.pop())] if constructor in (t.Lam, t.Let) and items else []
        fields: list[Any] = []
        for slot in constructor.slots:
            if constructor is t.Case and slot.binders and items:
                names.append(self.binder(items.pop()))
            if slot.many:
                elements = []
                while items:
                    elements.append((yield from self.field(items.pop(), slot.sort)))
                fields.append(tuple(elements))
            elif items and slot.binders:
                self.bind(names[-1])
                fields.append((yield from self.field(items.pop(), slot.sort)))
                self.unbind()
            elif items and slot.sort in self.constructors:
                item = items.pop()
                fields.append((yield self.form(item, slot.sort)) if item.name == "form" else self.atom(item, slot.sort))
            elif items:
                fields.append(self.literal(items.pop(), slot.sort, lean=False))
        if items:
            raise self.wrong_count(constructor, form)
        return self.made(constructor, fields, form, tuple(names))

    def binder(self, item: Match) -> str:
        if item.name != "word" or not re.match(r"[^\W\dλ]", self.token(item)) or self.token(item) in self.words:
            raise self.misfit(item, "a name")
        return self.name(item)

    def let_chain(self, form: Match, items: list[Match]) -> Recursive[Term]:
        if len(items) != 2:
            raise ClairError("`let*` takes a list of bindings and a body", self.origin(form))
        bindings = []
        for binding in self.items(items[0]):
            if len(parts := self.items(binding)) != 2:
                raise self.misfit(binding, "a name and a term in brackets")
            name = self.binder(parts[0])
            bindings.append(((yield from self.field(parts[1], Term)), self.origin(binding, (name,))))
            self.bind(name)
        body: Term = yield from self.field(items[1], Term)
        self.unbind(len(bindings))
        for bound, origin in reversed(bindings):
            body = t.Let(bound, body, origin=origin)
        return body

    def signature(self, constructor: type[Node]) -> str:
        if constructor is t.Case:
            return "a term, and then a name and a term for each branch"
        return "a name, " * (constructor in (t.Lam, t.Let)) + signature(constructor)


class LeanReader(PrefixReader):
    grammar_files = (Path(__file__).with_name("lean.peg"),)
    collapsed = ("chain",)
    expectations: ClassVar[dict[str, str]] = {"application": "a term", **PUNCTUATION}
    wholes = ("item",)
    opening = r"(?s)(?:\s*(?:import|open|def|example)\b.*?:=)?[\s(]*(?:\w*\.)*(\w+)\s*"

    def program(self, start: int) -> Term:
        with suppress(ClairError):  # an error is found again below, where syntax errors come first
            if term := self.chain_of_lets(start):
                return term
        return self.term(self.match("ending", start).children[1])

    def chain_of_lets(self, start: int) -> Term | None:
        """Reads `letIn e <|` one at a time, so that the parse tree of a long program never exists whole."""
        at, bindings = self.match("preamble", start).end, []
        while (
            (word := self.attempt("word", at)) and self.head(word) == t.Let.tag and (link := self.attempt("link", at))
        ):
            bound = link.children[1]
            bindings.append((self.term(bound), Origin(self.source, at, bound.end)))
            at = link.end
        if not bindings or not (last := self.attempt("last", at)):
            return None
        term = self.term(last.children[0])
        for value, origin in reversed(bindings):
            term = t.Let(value, term, origin=origin)
        return term

    def term(self, item: Match) -> Term:
        term: Term = unwind(self.node(self.unbracketed(item), Term))
        return term

    def head(self, item: Any) -> str:
        return self.text[item.start : item.end].rstrip().rpartition(".")[2]

    def unbracketed(self, item: Match) -> Match:
        """Reduces an expression to one item: a token, a list or an application. `f <| g <| x` is `f (g (x))`."""
        while True:
            name, _, _, children = item
            if name == "group":
                item = children[1]
            elif name == "application" and len(children[0]) == 1:
                item = children[0][0]
            elif name == "chain":
                *functions, item = children[0], *[piped.children[1] for piped in children[1]]
                for function in reversed(functions):
                    item = Match("application", function.start, function.end, ([*function.children[0], item],))
            else:
                return item

    def node(self, item: Any, sort: Any) -> Recursive[Any]:
        """Builds the term, type or justification that an item without outer brackets stands for."""
        head, *items = item.children[0] if item.name == "application" else [item]
        if sort is Type and not items and self.head(head) in _BASE_NAMES:  # Lean's `Ty.nat` and the like
            return Base(self.literal(head, Base.slots[0].sort, lean=True))
        constructor = self.constructor(head, sort)
        fields: list[Any] = []
        for written, slot in zip(items, constructor.slots, strict=False):
            part = self.unbracketed(written)
            if slot.many:
                fields.append((yield from self.elements(part, slot.sort)))
            elif slot.sort in self.constructors:
                fields.append((yield self.node(part, slot.sort)))
            else:
                fields.append(self.literal(part, slot.sort, lean=True))
        if len(items) > len(fields):
            raise self.wrong_count(constructor, item)
        return self.made(constructor, fields, item)

    def elements(self, item: Any, sort: type) -> Recursive[tuple[Any, ...]]:
        if item.name != "list":
            raise self.misfit(item, "a list in square brackets")
        if not item.children[1]:
            return ()
        first, others = item.children[1][0].children
        elements = []
        for chain in [first, *[other.children[1] for other in others]]:
            elements.append((yield self.node(self.unbracketed(chain), sort)))
        return tuple(elements)
