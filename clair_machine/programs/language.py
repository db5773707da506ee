"""A semantics of CLAIR as a `Language`. What only some tools need is imported when they ask for it."""

from pathlib import Path
from typing import Any, cast

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import ClairError, Source
from clair_machine.base.json_values import Json, RawJson
from clair_machine.base.runs import Outcome, Result, Run, Step
from clair_machine.calculus import arms
from clair_machine.calculus.terms import Term
from clair_machine.programs.reading import TermProgram, read_program, semantics_named, without_directive, written
from clair_machine.programs.semantics import Semantics
from clair_machine.seam.language import Difference, Language, Program
from clair_machine.seam.options import Options, View, World
from clair_machine.seam.subject import Opening, Subject
from clair_machine.seam.teachable import Teachable
from clair_machine.seam.traits import Traits, Wording, WorldFile
from clair_machine.syntax.json_terms import encodes, to_json

_WORDING = Wording(
    noun="term",
    finished="A value,",
    unfinished="with no value yet",
    how_to_begin="type one, such as (\\x:Nat. (x, x)) 7, or try `:tutorial`",
    how_to_step="⟦ ⟧ marks the redex, the part that is reduced next. Enter takes that step.",
    at_the_end="A value is a finished result: nothing in it is left to reduce.",
    entries="""\
Type a term, and press Enter for each step. Write \\ for λ.
  functions   (\\x:Nat. (x, x)) 7        let p = (1, "two") in p.2
  beliefs     belief(25, 0.8, "sensor"), and on them: derive(a, b),
              aggregate(a, b), undercut(a, b), rebut(a, b), val(a), just(a)""",
    about_rules="computation rules do the work (v and w are values, j and k justifications)",
    derivation=", from its redex outwards",
)


def _load_world(path: str | Path) -> World:
    from clair_machine.extended.world import load_world

    return load_world(path)


_TRAITS = Traits(
    ".clair",
    _WORDING,
    shared_flags=("syntax", "unchecked", "world", "indices", "expand", "calls"),
    records_changes=False,
    world_file=WorldFile(".world.toml", _load_world),
)


class TermLanguage(Language[Term]):
    def __init__(self, semantics: Semantics) -> None:
        self.semantics = semantics
        self.name = semantics.name
        self.traits = _TRAITS._replace(keywords=("λ", *semantics.reader.words))
        self.rules = semantics.rules
        self.world = semantics.world

    @cached_property
    def teaching(self) -> Teachable:
        from clair_machine.programs.teaching import TermTeaching

        return TermTeaching(self)

    def read(self, source: Source, options: Options) -> Program:
        """Reads under the semantics that the options name, or else the `#semantics` line, or else this one."""
        _, declared = without_directive(source)
        semantics = options.semantics or declared or self.name
        syntax, unchecked, world = options.syntax, options.unchecked, options.world
        try:
            program = read_program(source, syntax=syntax, unchecked=unchecked, semantics=semantics, world=world)
        except ClairError as error:
            if not options.definitions:
                raise
            from clair_machine.programs.definitions import read_with_definitions

            program = read_with_definitions(source, options, semantics_named(semantics, world), error)
        return behind_seam(program)._replace(names_its_language=declared is not None)

    def start(self, term: Term, fuel: int, engine: str | None = None, *, detailed: bool = False) -> Run[Term]:
        # `step` gives each term for less than the machine would spend on reading it back.
        return self.semantics.start(term, fuel, engine or ("reference" if detailed else "machine"))

    def in_world(self, world: World) -> "TermLanguage":
        return TermLanguage(semantics_named(self.name, world))

    def encode(self, term: Term) -> Json:
        return RawJson(to_json(term))

    def decode(self, line: dict[str, Any], key: str) -> Term:
        term: Term = self.semantics.decoder.decode(line, key)
        return term

    def encodes(self, line: dict[str, Any], key: str, term: Term) -> bool:
        return encodes(line[key], term)

    def answer(self, result: Result[Term]) -> dict[str, Json]:
        term = None if result.outcome is Outcome.TOO_LARGE else self.encode(result.term)
        cause = {"cause": result.cause} if result.cause else {}
        return {"outcome": result.outcome.value, **cause, "steps": result.steps, "term": term}

    def show(self, term: Term, view: View, focus: Any = None) -> str:
        from clair_machine.programs.bindings import landings
        from clair_machine.syntax.display import display

        return display(
            term,
            focus,
            width=view.width,
            indices=view.indices,
            budget=view.budget,
            notation=self.semantics.notation,
            names=view.names,
            landed=landings(view.arrival) if view.arrival else (),
        )

    def report(self, result: Result[Term], view: View) -> str | None:
        return None if result.error else written(result.term, "ml", view.width, self.semantics)

    def summary(self, step: Step) -> str | None:
        taken = cast("arms.Step", step)
        return self.semantics.rules[step.rule].arithmetic(taken.redex, taken.result)

    def subject(self, program: Program, opening: Opening) -> Subject:
        from clair_machine.programs.subject import TermSubject

        return TermSubject(program, opening)

    def difference(self, left: Term, right: Term, view: View) -> Difference:
        from clair_machine.programs.differences import remark_on, smallest_difference

        path, left, right = smallest_difference(left, right)
        same_shape = type(left) is type(right) and left.subterms() == right.subterms()
        texts = self.show(left, view), self.show(right, view)
        return Difference("the smallest subterm that differs", *texts, remark_on(left, right), path, same_shape)


def language_named(name: str) -> TermLanguage:
    return TermLanguage(semantics_named(name))


def behind_seam(program: TermProgram) -> Program:
    """Wraps a CLAIR program as the `Program` that the shared tools take."""
    return Program(program.term, TermLanguage(program.semantics), program.name)


def semantics_of(language: Language[Any], feature: str) -> Semantics:
    """The semantics, for a `feature` that belongs to CLAIR alone. Any other language is refused."""
    if not isinstance(language, TermLanguage):
        raise ClairError(f"{feature} works only on CLAIR's terms, and this is {language.name}")
    return language.semantics


def term_program(program: Program, feature: str) -> TermProgram:
    """Unwraps a `Program` for a `feature` that belongs to CLAIR alone. Any other language is refused."""
    return TermProgram(program.term, semantics_of(program.language, feature), program.name)
