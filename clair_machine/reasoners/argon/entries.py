"""A line of the REPL: statements are added to the program, and anything else is a query."""

from pathlib import Path

from clair_machine.base.errors import Origin, Source
from clair_machine.base.phrases import counted
from clair_machine.reasoners.argon.answers import row_lines
from clair_machine.reasoners.argon.budget import Budget
from clair_machine.reasoners.argon.checks import check_safety
from clair_machine.reasoners.argon.machine.joins import gathered, join
from clair_machine.reasoners.argon.model import Model
from clair_machine.reasoners.argon.printing import term_text
from clair_machine.reasoners.argon.reading.bodies import BodyReader
from clair_machine.reasoners.argon.reading.statements import DECLARATIONS, read_statements, with_codes
from clair_machine.reasoners.argon.reading.tokens import Tokens
from clair_machine.reasoners.argon.rulebase import Rule, RuleBase
from clair_machine.reasoners.argon.runs import State, begin, model_of
from clair_machine.reasoners.argon.slips import report_slips, report_unquoted_names
from clair_machine.reasoners.argon.syntax import (
    Atom,
    Body,
    Clause,
    Statements,
    atoms_in,
    instance,
    variables_of,
    variables_of_body,
)
from clair_machine.reasoners.argon.values import in_order

_MOST_ANSWERS = 50


def entered(state: State | None, source: Source) -> RuleBase | str:
    """The larger program, or the reply."""
    state = state or begin(RuleBase(Statements()))
    tokens = Tokens(source)
    word = tokens.current.text
    if tokens.current.kind == "end":
        return ""
    if word == "#[" or (word in ("pub", "derive", *DECLARATIONS) and tokens.following().kind in ("name", "end")):
        program = RuleBase(state.program.statements + read_statements(source, Path()))
        report_slips(program, source)
        return program
    rule = _query(source, state.program)
    model = model_of(state)
    assert model
    return _reply(rule, model)


def _query(source: Source, program: RuleBase) -> Rule:
    """A rule whose head holds the query's named variables."""
    reader = BodyReader(source, as_printed=True)
    tokens = reader.tokens
    if tokens.accept("?"):
        tokens.accept("-")
    with with_codes():
        body = reader.body()
    if not (tokens.accept(";") or tokens.accept("?")):
        tokens.accept(".")
    if tokens.current.kind != "end":
        raise tokens.unexpected("`,` or the end of the query", "a rule starts with `derive`, and a fact with `fact`")
    for atom, _ in atoms_in(body):
        program.require(atom)
    head = Atom("query", tuple(each for each in variables_of_body(body) if not each.serial), Origin(source, 0))
    check_safety(body, head)
    report_unquoted_names(program, ((each, atom) for atom, _ in atoms_in(body) for each in variables_of(atom)))
    return Rule(head, body, Clause(head, body, source.text, name="of this query"))


def _reply(rule: Rule, model: Model) -> str:
    with with_codes():
        true, possible = (
            gathered(join(rule.body, rule.head.terms, reading)(None), rule, Budget())
            for reading in (model.certainly, model.possibly)
        )
    if not rule.head.terms:
        return ("true" if true else "undefined" if possible else "false") + _tag(rule.body, model)
    undefined = possible - true
    rows = in_order(true, _MOST_ANSWERS)
    doubtful = in_order(undefined, _MOST_ANSWERS - len(rows))
    names = ", ".join(map(term_text, rule.head.terms))
    lines = [f"{counted(len(true), 'answer')} for {names}" + f", and {len(undefined):,} undefined" * bool(undefined)]
    lines += row_lines(rows + doubtful, [" "] * len(rows) + ["?"] * len(doubtful))
    if rest := len(possible) - len(rows) - len(doubtful):
        lines.append(f"  … and {rest:,} more")
    return "\n".join(lines)


def _tag(body: Body, model: Model) -> str:
    """That of the one tuple which the query asks about, if it does."""
    atom = body[0]
    if len(body) > 1 or not isinstance(atom, Atom) or variables_of_body(body):
        return ""
    tag = model.tag(atom.relation, instance(atom, {}))
    return f" ({tag})" if tag else ""
