"""Reads one sentence: finds its readings, drops those that are ill-formed, and demands that one is left."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import TypeVar

from clair_machine.base.errors import ClairError, Origin, Source
from clair_machine.reasoners.forthel.logic import formulas as f
from clair_machine.reasoners.forthel.reading import declarations
from clair_machine.reasoners.forthel.reading.chart import MOST_READINGS, Reach
from clair_machine.reasoners.forthel.reading.complaints import ambiguous, span, unreadable
from clair_machine.reasoners.forthel.reading.declarations import Declaration
from clair_machine.reasoners.forthel.reading.lexemes import Lexeme
from clair_machine.reasoners.forthel.reading.statements import Parser
from clair_machine.reasoners.forthel.reading.vocabulary import Vocabulary
from clair_machine.reasoners.forthel.translation import units as u
from clair_machine.reasoners.forthel.translation.machine import IllFormed, Translation, translated
from clair_machine.reasoners.forthel.translation.naming import described, fresh_names, instance, is_written
from clair_machine.seam.findings import Code

_HIDDEN_VARIABLE = Code("hidden-variable", "A sentence gives a new variable the name of another.", fails_goldens=True)

T = TypeVar("T")
U = TypeVar("U")

_HEADS = "`a NOUN of x`, `the NOUN of x`, `x is ADJECTIVE`, `x VERB y` or symbols such as `x + y`"


class SentenceReader:
    def __init__(
        self, source: Source, lexemes: Sequence[Lexeme], vocabulary: Vocabulary, known: Collection[str]
    ) -> None:
        self.source, self.vocabulary, self.known = source, vocabulary, known
        self.parser = Parser(lexemes, vocabulary, known, Reach())
        self.origin = span(source, lexemes)

    def statement(self, at: int, is_assumption: bool = False) -> tuple[Translation, tuple[str, ...]]:
        """The statement from there to the full stop, and the variables that it declares."""

        def meaning(statement: u.Unit) -> tuple[Translation, tuple[str, ...]]:
            translation = self._translated(statement)
            names = [
                name
                for name, is_circular in (described(statement) if is_assumption else ())
                if name not in self.known and not (is_circular and name in self.vocabulary.predeclared)
            ]
            free = f.free_variables(translation.formula)
            return self._declaring(translation, tuple(name for name in free if name in names))

        return self._only(self.parser.whole(self.parser.statement(at)), meaning)

    def choice(self, at: int) -> tuple[Translation, tuple[str, ...]]:
        def meaning(notions: tuple[u.Notion, ...]) -> tuple[Translation, tuple[str, ...]]:
            names = tuple(name for notion in notions for name in notion.names)
            for name in (name for name in names if name in self.known or names.count(name) > 1):
                message = f"`{name}` is already declared, so it cannot be chosen"
                raise ClairError(message, self._place_of(name), "use another letter", code="redeclared")
            return self._declaring(self._translated(u.ThereIs(notions, is_choice=True)), names)

        return self._only(self.parser.whole(self.parser.notions(at)), meaning)

    def term(self, terms: Sequence[u.Unit]) -> f.Term:
        """The one meaning of the readings of an induction term."""
        formula = self._only(terms, lambda term: (self._translated(u.equation(term, term)), None))[0].formula
        if not isinstance(formula, f.Atom):
            raise self._ill_formed("induction cannot be on a set term")
        return formula.args[0]

    def special(self, at: int, is_definition: bool) -> Translation:
        """The statement of a definition or a signature extension, whose head joins the vocabulary."""
        readings, junction = declarations.special_statements(self.parser, at, is_definition)
        if junction is None:
            what, rest = (
                ("definition", "`is` or `iff`") if is_definition else ("signature extension", "`is` or `implies`")
            )
            hint = f"write {_HEADS}, and then {rest}; a single letter is always a variable"
            raise ClairError(f"this {what} does not begin with what it introduces", self.origin, hint, code="pattern")
        op = "iff" if is_definition else "implies"
        translation, declaration = self._only(readings, lambda each: self._declared(each, op, False), junction)
        self._declaring(translation, ())
        if declaration.is_new:
            self.vocabulary.add(declaration.primitive)
        return translation

    def synonym(self, junction: int, start: int) -> None:
        """Acts on `let … stand for …`, which declares a synonym or predeclares variables."""
        parser = self.parser
        if names := next((names for end, names, _ in parser.names(1) if end == junction), None):
            notions = parser.whole(parser.after_article(start, parser.class_noun))
            notion = instance(self._only(notions, self._closed_notion, start)[1], {}, fresh_names("w"))
            self.vocabulary.predeclared.update(dict.fromkeys(names, notion))
            return
        readings, has_head = declarations.synonyms(parser, junction, start)
        if not has_head:
            raise ClairError("this is no pattern for a synonym", self.origin, f"write {_HEADS}", code="pattern")
        self.vocabulary.add(self._only(readings, lambda each: self._declared(each, "iff", True), start)[1].as_synonym())

    def _closed_notion(self, notion: u.Notion) -> tuple[Translation, u.Notion]:
        translation = self._translated(u.is_statement(u.variables(["w0"]), u.IsA(notion)))
        for name in filter(is_written, f.free_variables(translation.formula)):
            raise self._ill_formed(f"the notion of a predeclared variable cannot depend on `{name}`")
        return self._without_thesis(translation), notion

    def _declared(self, declaration: Declaration, op: str, is_synonym: bool) -> tuple[Translation, Declaration]:
        if fault := declaration.fault(is_synonym):
            raise self._ill_formed(fault)
        translation = self._without_thesis(self._translated(declaration.statement(op)))
        free = f.free_variables(translation.formula)
        if is_synonym and declaration.head.names:
            free += f.free_variables(
                self._translated(u.is_statement(u.variables(["w0"]), u.IsA(declaration.body))).formula
            )
        for name in (name for name in free if is_written(name) and name not in declaration.head.parameters):
            message = f"`{name}` is free on the right, but is no argument of the head"
            raise ClairError(message, self._place_of(name), "add it to the head, or quantify it", code="ill-formed")
        return translation, declaration

    def _without_thesis(self, translation: Translation) -> Translation:
        if f.THESIS in f.subformulas(translation.formula):
            raise self._ill_formed("there is no thesis outside a proof")
        return translation

    def _translated(self, statement: u.Unit) -> Translation:
        try:
            return translated(statement)
        except IllFormed as fault:
            raise self._ill_formed(str(fault)) from None

    def _ill_formed(self, message: str) -> ClairError:
        return ClairError(message, self.origin, code="ill-formed")

    def _declaring(self, translation: Translation, names: tuple[str, ...]) -> tuple[Translation, tuple[str, ...]]:
        for name in f.free_variables(translation.formula):
            if name not in self.known and name not in names and name not in self.vocabulary.predeclared:
                hint = f"quantify it, or declare it first, as in `Let {name} be a …`"
                raise ClairError(
                    f"the variable `{name}` is not declared", self._place_of(name), hint, code="undeclared"
                )
        return translation, names

    def _place_of(self, name: str) -> Origin:
        """The last occurrence of a variable. An earlier `a` is more often an article."""
        found = [lexeme for lexeme in self.parser.lexemes if lexeme.text == name]
        return span(self.source, found[-1:] if name in "aA" else found[:1]) if found else self.origin

    def _only(
        self, readings: Sequence[T], meaning: Callable[[T], tuple[Translation, U]], first: int = 0
    ) -> tuple[Translation, U]:
        """Readings that have the same formula count as one."""
        if not readings:
            raise unreadable(self.source, self.parser, first)
        meanings: dict[str, tuple[Translation, U]] = {}
        faults: list[ClairError] = []
        for reading in readings:
            try:
                found = meaning(reading)
                meanings.setdefault(f.key(found[0].formula), found)
            except ClairError as fault:
                faults.append(fault)
        if not meanings:
            raise faults[0]
        if len(meanings) > 1 or len(readings) >= MOST_READINGS:
            raise ambiguous(self.origin, [each[0] for each in meanings.values()], len(readings) < MOST_READINGS)
        return next(iter(meanings.values()))

    def warn_of_hiding(self, formula: f.Formula, outer: Iterable[str]) -> None:
        """Tells of a name that hides a variable, since the author may have meant that variable."""
        pending = [(formula, frozenset([*outer, *f.free_variables(formula)]))]
        while pending:
            part, names = pending.pop()
            if isinstance(part, f.Compound):
                pending += [(inner, names) for inner in part.parts]
            elif isinstance(part, f.Quantifier):
                if part.name in names and is_written(part.name):
                    message = f"this sentence gives the name `{part.name}` to a new variable, which hides the other"
                    return _HIDDEN_VARIABLE.report(message, self.origin, "use another letter")
                pending.append((part.body, names | {part.name}))
        return None
