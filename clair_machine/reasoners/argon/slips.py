"""Notices of what is legal, but is most often a slip that would change the answer."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from clair_machine.base.errors import Source, clipped, did_you_mean
from clair_machine.base.phrases import counted
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.syntax import (
    Atom,
    Clause,
    Comparison,
    Variable,
    aggregates_in,
    atoms_in,
    variables_in,
)
from clair_machine.seam.findings import notify

_MOST_NOTICES = 20


def notify_of_slips(program: RuleBase, source: Source) -> None:
    """Looks at the clauses that were read from `source`."""
    clauses = [clause for clause in program.clauses if clause.head.origin.source is source]
    _notify_of_empty_relations(program, clauses)
    notify_of_unquoted_names(program, chain.from_iterable(map(_lone_variables, clauses)))


def _notify_of_empty_relations(program: RuleBase, clauses: list[Clause]) -> None:
    known = {name for name in program.arities if program.rules_of[name] or program.facts[name]}
    known.update(program.statements.declared)
    read = (atom for clause in clauses for atom, _ in atoms_in(clause.body))
    empty = {atom.relation: atom.origin for atom in read if atom.relation not in known}
    for relation, origin in list(empty.items())[:_MOST_NOTICES]:
        hint = did_you_mean(relation, sorted(known), 0.75) or "if that is meant, declare it with `rel` or `type`"
        notify(f"`{clipped(relation)}` has no facts and no clauses, so it is empty", origin, hint)
    if len(empty) > _MOST_NOTICES:
        notify(f"so are {counted(len(empty) - _MOST_NOTICES, 'more relation')}")


def _lone_variables(clause: Clause) -> Iterator[tuple[Variable, Atom]]:
    """The variables of atoms that occur nowhere else in the clause."""
    atoms = [atom for atom, _ in atoms_in(clause.body)]
    aggregates = aggregates_in(clause.body)
    literals = chain(clause.body, *(each.body for each in aggregates))
    parts = chain(
        *(atom.terms for atom in (clause.head, *atoms, *(target.atom for target in clause.targets))),
        *(each.left + each.right for each in literals if isinstance(each, Comparison)),
        *(each.element for each in aggregates),
    )
    occurrences = Counter(variables_in(parts))
    return ((each, atom) for atom in atoms for each in variables_in(atom.terms) if occurrences[each] == 1)


def notify_of_unquoted_names(program: RuleBase, suspects: Iterable[tuple[Variable, Atom]]) -> None:
    """In `knows(p, ann)`, `ann` is a variable and matches anyone, although the facts may have such an individual."""
    if not (named := {variable.name: atom for variable, atom in suspects if not variable.serial}):
        return
    values = chain.from_iterable(chain.from_iterable(program.facts.values()))
    for name in sorted(named.keys() & values)[:_MOST_NOTICES]:
        hint = f'write "{clipped(name)}" in quotes for the individual, or `_` for any value'
        notify(f"`{clipped(name)}` is a variable here, and matches any value", named[name].origin, hint)
