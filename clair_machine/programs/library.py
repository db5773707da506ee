"""The functions that `clair_machine` exports.

Each works under the semantics that its `semantics=` names. Without that, it follows the `#semantics` directive of the
program that the term came from, and without a directive it uses `lean`.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from attrs import evolve

from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.files import source_from
from clair_machine.base.runs import DEFAULT_FUEL, Outcome, Result
from clair_machine.calculus.arms import Step
from clair_machine.calculus.nodes import Node, distinct
from clair_machine.calculus.terms import Term
from clair_machine.programs.directives import DEFAULT, Mark, mark_of, marked, marked_result, marked_step, overridden
from clair_machine.programs.reading import NAMES, TermProgram, read_program, semantics_named, without_directive, written
from clair_machine.programs.semantics import ENGINES, Semantics
from clair_machine.seam.findings import Code, passing_on, report

if TYPE_CHECKING:
    from clair_machine.checker.derivations import Judgement
    from clair_machine.programs.graphs.library import BeliefGraph

_SEMANTICS_DROPPED = Code(
    "semantics-dropped", "In Python, a term from a call with `semantics=` is used in a call without it."
)

World: TypeAlias = Mapping[str, Any]

_A_TERM = "a term, as `parse` gives"


def parse(text: str, syntax: str | None = None, unchecked: bool = False, *, semantics: str | None = None) -> Term:
    """The term that `text` spells. `syntax` is "ml", "sexpr", "lean" or "json", and is detected if left out.

    `unchecked` admits confidences outside [0, 1].
    """
    _expect("text", text, str, "a string")
    source = source_from(text)
    with passing_on() as found:
        program = read_program(source, syntax=syntax, unchecked=unchecked, semantics=semantics)
    _, declared = without_directive(source)
    mark = Mark(declared or DEFAULT.semantics, findings=tuple(found))
    return marked(program.term, overridden(mark, program.semantics.name))


def pretty(term: Node, syntax: str = "ml", *, width: int | None = None, semantics: str | None = None) -> str:
    """Text that parses back to an equal term: one line, or as many as `width` calls for."""
    _expect("term", term, Node, _A_TERM)
    return written(term, syntax, width, semantics_named(overridden(mark_of(term), semantics).semantics))


def from_json(text: str, *, semantics: str | None = None) -> Term:
    """The term that JSON text encodes."""
    return parse(text, "json", semantics=semantics)


def to_json(term: Node, *, semantics: str | None = None) -> str:
    """The canonical JSON text of a term or a type. It is the same under either semantics."""
    return pretty(term, "json", semantics=semantics)


def step(term: Term, *, semantics: str | None = None, world: World | None = None) -> Step | None:
    """One reduction, or None if there is none."""
    chosen, mark = choose(term, semantics, world)
    taken = chosen.step(term)
    if taken is None and not term.is_value:
        refuse_foreign(term, chosen)
    return taken and marked_step(taken, mark)


def evaluate(
    term: Term,
    fuel: int = DEFAULT_FUEL,
    *,
    semantics: str | None = None,
    world: World | None = None,
    engine: str = "machine",
) -> Result:
    """Reduces `term` for at most `fuel` steps. Both engines, "machine" and "reference", take the same ones."""
    chosen, mark = choose(term, semantics, world)
    if engine not in ENGINES:
        raise ClairError(f"there is no engine called `{clipped(str(engine))}`", hint=f"choose {' or '.join(ENGINES)}")
    result = chosen.start(term, fuel, engine).finish()
    if result.outcome is Outcome.STUCK:
        refuse_foreign(result.term, chosen)
    return marked_result(result, mark)


def check(term: Term, *, semantics: str | None = None) -> "Judgement":
    """The `type`, `confidence`, `warnings` and `findings` of a closed term. An ill-typed one raises a `ClairError`."""
    chosen, mark = choose(term, semantics)
    refuse_foreign(term, chosen)
    return evolve(chosen.check(term), read_findings=mark.findings)


def explain(
    term: Term, fuel: int = DEFAULT_FUEL, *, semantics: str | None = None, world: World | None = None
) -> "BeliefGraph":
    """The graph of the belief that `term` reduces to. If it gives none, that is a `ClairError`."""
    from clair_machine.programs.graphs.library import graph_of
    from clair_machine.programs.graphs.network import ProgramNetwork

    chosen, mark = choose(term, semantics, world)
    refuse_foreign(term, chosen)
    return graph_of(ProgramNetwork(TermProgram(term, chosen), fuel), mark.findings)


def _expect(parameter: str, value: object, kind: type, noun: str) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"`{parameter}` must be {noun}, not {type(value).__name__}")


def choose(term: Term, name: str | None, world: World | None = None) -> tuple[Semantics, Mark]:
    """The semantics for a call whose `semantics=` is `name`, and the mark for the terms that the call gives."""
    _expect("term", term, Term, _A_TERM)
    before = mark_of(term)
    mark = overridden(before, name)
    if name is None and not before.followed:
        argument = f'semantics="{before.semantics}"'
        dropped = _SEMANTICS_DROPPED.finding(
            f"this term came from a call with {argument}, but this call names no semantics and uses {mark.semantics}",
            hint=f"pass {argument} here too, or begin the program with `#semantics {before.semantics}`",
        )
        report(dropped)
        mark = mark._replace(findings=(*mark.findings, dropped))
    return semantics_named(mark.semantics, world), mark


def refuse_foreign(term: Term, semantics: Semantics) -> None:
    """Raises if `term` has a construct that `semantics` lacks, so that the wrong semantics does not pass for stuck."""
    known = set(semantics.constructors)
    if foreign := next((node for node in distinct(term) if type(node) not in known), None):
        message = f"`{foreign.tag}` is no part of the {semantics.name} semantics"
        raise ClairError(message, getattr(foreign, "origin", None), f'pass semantics="{NAMES[-1]}"')
