"""Reads a program's statements: clauses, facts and declarations."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from clair_machine.base.errors import ClairError, LimitError, Origin, Source, clipped, did_you_mean
from clair_machine.reasoners.argon.printing import body_text, target_text, term_text
from clair_machine.reasoners.argon.reading.bodies import BodyReader, grounded, refuse_wildcards
from clair_machine.reasoners.argon.reading.facts import FactScanner
from clair_machine.reasoners.argon.syntax import (
    Atom,
    Clause,
    Facts,
    Impl,
    Statements,
    Target,
    Term,
    Trait,
    Use,
    Variable,
    instance,
)
from clair_machine.seam.findings import Code

_NAME_IN_BARE_CLAUSE = Code(
    "name-in-bare-clause", "In a clause without a body, a name is a string and not a variable.", fails_goldens=True
)
_SWALLOWED_BY_USE = Code(
    "swallowed-by-use", "A statement is skipped, since the `use` before it lacks its `;`.", fails_goldens=True
)

NUMERIC_TYPES = ("Int", "Nat", "Decimal", "Real", "Money")
DECLARATIONS = ("fact", "type", "kind", "rel", "trait", "impl", "use")

_RETIRED = {
    "strict": "remove it: a clause without `#[default]` is strict",
    "defeasible": "write `#[default]`",
    "defeater": "give the clause a head of its own, and `#[defeats(target(…))]`",
    "priority": "put `#[defeats(head.label(…))]` on the clause that is to win",
}
_STATEMENT = "statements look like `fact Adult(ann);` and `derive can_vote(p) :- Adult(p);`"
_DIRECTIVE = "the directives are `#[default]`, `#[label(name)]` and `#[defeats(head(…))]`"
_TARGET = "a target looks like `can_vote(p)`, `can_vote.adult(p)` or `Vote::can_vote(p) @ Citizen`"
_REL = 'write `rel age(name: Person, years: Int);`, perhaps with `from "people.csv"` before the `;`'
_TRAIT = "write `trait Vote { derive can_vote(Self) }`"
_IMPL = "write `impl Vote for Citizen { derive can_vote(p) :- Adult(p); }`"
_TYPE = "write `type Person;` or `type Student <: Person;`"


@contextmanager
def with_codes() -> Iterator[None]:
    """Gives Argon's code to the faults that the shared readers of numbers and strings raise."""
    try:
        yield
    except ClairError as error:
        error.code = error.code or ("AR009" if isinstance(error, LimitError) else "AR001")
        raise


def read_statements(source: Source, folder: Path | None, *, as_printed: bool = False) -> Statements:
    """`folder` is where CSV files are found. With None, no file may be named."""
    with with_codes():
        return _Reader(source, folder, as_printed).read()


def read_tuple(source: Source) -> Atom:
    """Reads one tuple as a flag gives it, such as `age(ann, 34)`."""
    with with_codes():
        reader = BodyReader(source, as_printed=True)
        atom = grounded(reader.atom())
        reader.tokens.accept(";")
        if reader.tokens.current.kind != "end":
            raise reader.tokens.unexpected("nothing more", "give one tuple at a time")
    refuse_wildcards(atom)
    return atom


class _Reader(BodyReader):
    def __init__(self, source: Source, folder: Path | None, as_printed: bool) -> None:
        super().__init__(source, as_printed=as_printed)
        self.folder = folder
        self.found = Statements(uses=self.uses)

    def read(self) -> Statements:
        tokens = self.tokens
        scanner = FactScanner(tokens.source, self.found)
        while tokens.current.kind != "end":
            if (end := scanner.scan(tokens.current.start)) > tokens.current.start:
                tokens.seek(end)
            else:
                self._statement()
        return self.found

    def _statement(self) -> None:
        tokens = self.tokens
        place = tokens.here()
        directives = self._directives()
        is_public = tokens.accept("pub")
        word = tokens.current.text
        if word == "derive":
            self._clause(*directives)
        elif word == "priority" and is_public:
            raise ClairError("`pub priority` is retired", tokens.here(), _RETIRED[word], code="OE0722")
        elif word in DECLARATIONS and any(directives):
            hint = "only a `derive` clause takes directives" + '; write `derive p("a");`' * (word == "fact")
            raise ClairError(f"a directive cannot stand on `{word}`", place, hint, code="AR002")
        elif self.impl:
            raise tokens.unexpected("`derive` or `}`", _IMPL)
        elif word in DECLARATIONS:
            tokens.advance()
            readers = (self._fact, self._type, self._type, self._rel, self._trait, self._impl, self._use)
            readers[DECLARATIONS.index(word)]()
        else:
            raise tokens.unexpected("a statement", did_you_mean(word, ("derive", *DECLARATIONS), 0.75) or _STATEMENT)

    def _directives(self) -> tuple[bool, str | None, list[Target]]:
        tokens = self.tokens
        is_default, label, targets = False, None, []
        while tokens.accept("#["):
            if tokens.current.kind != "name":
                raise tokens.unexpected("a directive", _DIRECTIVE)
            place, word = tokens.here(), tokens.advance().text
            if word in _RETIRED:
                raise ClairError(f"`#[{word}]` is retired", place, _RETIRED[word], code="OE0722")
            if word not in ("default", "label", "defeats"):
                raise ClairError(f"there is no directive `{clipped(word)}`", place, _DIRECTIVE, code="AR002")
            if (word == "default" and is_default) or (word == "label" and label):
                raise ClairError(f"this clause has `{word}` twice", place, "remove one of them", code="AR002")
            if word == "default":
                is_default = True
            else:
                tokens.expect("(", _DIRECTIVE)
                if word == "label":
                    label = tokens.name("a label", _DIRECTIVE)
                else:
                    targets.append(self._target())
                tokens.expect(")", _DIRECTIVE)
            tokens.expect("]", _DIRECTIVE)
        return is_default, label, targets

    def _target(self) -> Target:
        tokens = self.tokens
        start = tokens.current.start
        relation, label, trait = tokens.name("a target", _TARGET), None, None
        if tokens.accept("::"):
            trait, relation = relation, tokens.name("a member of the trait", _TARGET)
        elif tokens.accept("."):
            label = tokens.name("a label", _TARGET)
        terms, impl = self.listed(self.argument, _TARGET), None
        if trait:
            tokens.expect("@", _TARGET)
            impl = Impl(trait, tokens.name("the name of a type", _TARGET))
        return Target(Atom(relation, terms, tokens.since(start)), label, impl)

    def _clause(self, is_default: bool, label: str | None, targets: list[Target]) -> None:
        tokens = self.tokens
        annotations: list[str] = []
        memberships: list[Atom] = []

        def parameter() -> Term:
            start, term = tokens.current.start, self.argument()
            annotations.append(f": {tokens.current.text}" if tokens.accept(":") else "")
            if annotations[-1][2:] in ("String", *NUMERIC_TYPES):
                tokens.advance()
            elif annotations[-1]:
                memberships.append(self.membership(term, start))
            return term

        tokens.advance()
        head = self.atom(parameter)
        body = self.body(head.terms) if tokens.accept(":-") else ()
        tokens.expect(";", "a clause ends with `;`", "`,` or `;`" if body else "`:-` or `;`")
        if not body:
            if (memberships or self.impl) and head != grounded(head):
                hint = "for a variable, give the clause a body, such as `:- p: Person`"
                _NAME_IN_BARE_CLAUSE.report(
                    "in a clause without a body, a bare name is a string and not a variable", head.origin, hint
                )
            head, memberships = grounded(head), list(map(grounded, memberships))
            targets = [target._replace(atom=grounded(target.atom)) for target in targets]
            refuse_wildcards(head)
        directives = ["default"] * is_default + [f"label({label})"] * bool(label)
        directives += [f"defeats({target_text(target)})" for target in targets]
        parameters = ", ".join(term_text(term) + kind for term, kind in zip(head.terms, annotations, strict=True))
        text = "".join(f"#[{each}] " for each in directives) + f"derive {head.relation}({parameters})"
        text += f" :- {body_text(body)};" if body else ";"
        if self.impl:
            text = f"impl {self.impl.trait} for {self.impl.type} {{ {text} }}"
        clause = Clause(head, (*memberships, *body), text, is_default, label, tuple(targets), self.impl)
        self.found.clauses.append(clause)

    def _fact(self) -> None:
        atom = grounded(self.atom())
        self.tokens.expect(";", "a fact ends with `;`, and a rule starts with `derive`")
        refuse_wildcards(atom)
        self.found.facts.append(Facts(atom.relation, [instance(atom, {})], self.tokens.source, [atom.origin.start]))

    def _declared_type(self, hint: str) -> Atom:
        place = self.tokens.here()
        atom = self.used(self.tokens.name("the name of a type", hint), (Variable("x"),), place)
        self.found.declared.setdefault(atom.relation, ())
        return atom

    def _type(self) -> None:
        narrow = self._declared_type(_TYPE)
        goes_on = self.tokens.accept("<:")
        while goes_on:
            wide = self._declared_type(_TYPE)
            text = f"type {narrow.relation} <: {wide.relation};"
            self.found.clauses.append(Clause(wide, (narrow,), text, is_subtype=True))
            goes_on = self.tokens.accept(",")
        self.tokens.expect(";", _TYPE)

    def _rel(self) -> None:
        tokens = self.tokens

        def column() -> tuple[str, bool]:
            name = tokens.name("the name of a column", _REL)
            tokens.expect(":", _REL)
            return name, tokens.name("the column's type", _REL) in NUMERIC_TYPES

        start, relation = tokens.current.start, tokens.name("the name of a relation", _REL)
        columns = self.listed(column, _REL)
        self.uses.append(Use(relation, len(columns), tokens.since(start)))
        self.found.declared[relation] = tuple(name for name, _ in columns)
        file: tuple[Origin, str] | None = None
        if tokens.accept("from"):
            if tokens.current.kind != "string":
                raise tokens.unexpected("the name of a CSV file, in quotes", _REL)
            file = tokens.here(), self.string()
        tokens.expect(";", _REL)
        if file and self.folder is None:
            raise ClairError("no file can be read from here", file[0], "a trace holds its own facts", code="AR008")
        if file and self.folder:
            from clair_machine.reasoners.argon.reading.csv_files import read_csv

            self.found.files.append(path := self.folder / file[1])
            self.found.facts.append(read_csv(relation, columns, path, file[0]))

    def _trait(self) -> None:
        tokens = self.tokens
        name, members = tokens.name("the name of a trait", _TRAIT), []
        tokens.expect("{", _TRAIT)
        while tokens.accept("derive"):
            members.append(self.atom(lambda: tokens.name("the name of a type", _TRAIT)))
            tokens.accept(";")
        tokens.expect("}", _TRAIT, "`derive` or `}`")
        self.found.traits.append(Trait(name, tuple(members)))

    def _impl(self) -> None:
        tokens = self.tokens
        trait = tokens.name("the name of a trait", _IMPL)
        tokens.expect("for", _IMPL)
        self.impl = Impl(trait, tokens.name("the name of a type", _IMPL))
        self.found.impls.add(self.impl)
        tokens.expect("{", _IMPL)
        while not tokens.accept("}"):
            self._statement()
        self.impl = None

    def _use(self) -> None:
        tokens = self.tokens
        tokens.name("the name of a module", "write `use std::core::Int;`")
        while tokens.current.text != ";" and tokens.current.kind not in ("end", "comment"):
            if tokens.current.text in ("derive", "fact", "rel", "type") and tokens.following().kind == "name":
                _SWALLOWED_BY_USE.report(
                    "this is skipped as a part of the `use` before it", tokens.here(), "end the `use` with `;`"
                )
            tokens.advance()
        tokens.expect(";", "`use` ends with `;`")
