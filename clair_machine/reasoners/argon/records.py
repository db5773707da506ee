"""A program and its steps as JSON, for traces. spec/argon.md describes the form."""

import re
from fractions import Fraction
from typing import Any

from clair_machine.base.errors import ClairError, Origin, Source
from clair_machine.base.json_text import ShapeError, described
from clair_machine.base.json_values import Json
from clair_machine.base.strings import is_whole
from clair_machine.reasoners.argon.reading.statements import read_statements
from clair_machine.reasoners.argon.reading.tokens import NAME
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.steps import Event
from clair_machine.reasoners.argon.syntax import Facts, Use
from clair_machine.reasoners.argon.values import Row, Value, exact, in_order, rows_json
from clair_machine.seam.findings import Findings

_TRACE = "<trace>"


def program_json(program: RuleBase) -> Json:
    facts = {relation: rows_json(in_order(rows)) for relation, rows in program.stated.items()}
    return {"rules": program.texts, "facts": facts}


def change_json(program: RuleBase, event: Event) -> Json:
    victim = program.victims.get(event.relation)
    members = {
        "clause": event.by and event.by.clause.name,
        "blocks": victim and victim.name,
        "relation": victim.head.relation if victim else event.relation,
        "round": event.round or None,
        "tuples": rows_json(in_order(event.rows)),
    }
    return {key: value for key, value in members.items() if value is not None}


def program_from(line: dict[str, Any], key: str) -> RuleBase:
    data = line[key]
    if type(data) is not dict or set(data) != {"rules", "facts"}:
        raise ShapeError(line, key, f'expected an object with "rules" and "facts", but found {described(data)}')
    texts, facts = data["rules"], data["facts"]
    if type(texts) is not list or not all(type(text) is str and is_whole(text) for text in texts):
        raise ShapeError(data, "rules", "expected a list of statements, each a string")
    if type(facts) is not dict:
        raise ShapeError(data, "facts", "expected an object that gives the rows of each relation")
    try:
        with Findings():  # they were given when the program was first read
            statements = read_statements(Source("\n".join(texts), _TRACE), None, as_printed=True)
        for relation in facts:
            if rows := _rows(facts, relation):
                statements.facts.append(Facts(relation, rows, _TRACE, ()))
                statements.uses.append(Use(relation, len(rows[0]), Origin(Source(relation, _TRACE), 0)))
        return RuleBase(statements)
    except ClairError as error:
        raise ShapeError(line, key, f"this program is refused: {error.message} [{error.code}]", error.hint) from None


def _rows(facts: dict[str, Any], relation: str) -> list[Row]:
    rows = facts[relation]
    if not re.fullmatch(NAME, relation) or type(rows) is not list:
        raise ShapeError(facts, relation, "expected the name of a relation, with a list of rows")
    for at, row in enumerate(rows):
        if type(row) not in (list, tuple) or len(row) != len(rows[0]):
            raise ShapeError(rows, at, "expected a list of values, as long as the first row")
    return [tuple([_value(row, at) for at in range(len(row))]) for row in rows]


def _value(row: list[Any], at: int) -> Value:
    match row[at]:
        case int(value) if type(value) is int:
            return value
        case str(text) if is_whole(text):
            return text
        case {"ratio": [above, below]} if type(above) is type(below) is int and below > 0:
            return exact(Fraction(above, below))
    raise ShapeError(row, at, f'expected an integer, a string or {{"ratio": [7, 2]}}, but found {described(row[at])}')
