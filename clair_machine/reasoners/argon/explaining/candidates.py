"""The tuples that are worth asking about. Infinitely many are false, so those are picked that a clause is about."""

from collections.abc import Iterable, Mapping, Set
from itertools import product
from math import prod

from clair_machine.reasoners.argon.model import Model
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.syntax import Atom, Clause, Variable, instance, variables_in
from clair_machine.reasoners.argon.values import Row

_MOST_COMBINATIONS = 2000


def candidates(program: RuleBase, model: Model) -> dict[str, Set[Row]]:
    """For each relation, its true, undefined and defeated tuples, and those that its premises suggest."""
    found: dict[str, Set[Row]] = {relation: table.rows for relation, table in model.possible.items()}
    for component in program.components:
        for rule in component.rules:
            if not rule.victim:
                relation = rule.head.relation
                found[relation] = found[relation] | model.defeated(relation) | _suggested(rule.clause, found)
    return found


def _suggested(clause: Clause, found: Mapping[str, Set[Row]]) -> set[Row]:
    """The head with the values of each premise that has all its variables or, if none has, with any mix of values."""
    variables = list(dict.fromkeys(variables_in(clause.head.terms)))
    premises = [literal for literal in clause.body if isinstance(literal, Atom)]

    def values_of(wanted: list[Variable]) -> set[Row]:
        values: set[Row] = set()
        for premise in premises:
            if all(variable in premise.terms for variable in wanted):
                columns = [premise.terms.index(variable) for variable in wanted]
                values.update(tuple(map(row.__getitem__, columns)) for row in found[premise.relation])
        return values

    choices: Iterable[Row] = values_of(variables) if variables else [()]
    if not choices:
        ranges = [[value for (value,) in values_of([variable])] for variable in variables]
        if prod(map(len, ranges)) <= _MOST_COMBINATIONS:
            choices = product(*ranges)
    if tuple(variables) == clause.head.terms:
        return set(choices)
    return {instance(clause.head, dict(zip(variables, choice, strict=True))) for choice in choices}
