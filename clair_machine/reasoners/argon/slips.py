"""Reports what is legal, but is most often a slip that would change the answer."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from clair_machine.base.errors import Source, clipped, did_you_mean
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
from clair_machine.seam.findings import MOST_SHOWN, Code

_EMPTY_RELATION = Code(
    "empty-relation", "A premise reads a relation that has no facts and no clauses.", fails_goldens=True
)
_UNQUOTED_NAME = Code("unquoted-name", "A variable that occurs once has the name of an individual.", fails_goldens=True)


def report_slips(program: RuleBase, source: Source) -> None:
    """Looks at the clauses that were read from `source`."""
    clauses = [clause for clause in program.clauses if clause.head.origin.source is source]
    _report_empty_relations(program, clauses)
    report_unquoted_names(program, chain.from_iterable(map(_lone_variables, clauses)))


def _report_empty_relations(program: RuleBase, clauses: list[Clause]) -> None:
    known = {name for name in program.arities if program.rules_of[name] or program.facts[name]}
    known.update(program.statements.declared)
    read = (atom for clause in clauses for atom, _ in atoms_in(clause.body))
    empty = {atom.relation: atom.origin for atom in read if atom.relation not in known}
    candidates = sorted(known)
    for count, (relation, origin) in enumerate(empty.items()):
        suggestion = did_you_mean(relation, candidates, 0.75) if count < MOST_SHOWN else None  # each is a search
        hint = suggestion or "if that is meant, declare it with `rel` or `type`"
        _EMPTY_RELATION.report(f"`{clipped(relation)}` has no facts and no clauses, so it is empty", origin, hint)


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


def report_unquoted_names(program: RuleBase, suspects: Iterable[tuple[Variable, Atom]]) -> None:
    """In `knows(p, ann)`, `ann` is a variable and matches anyone, although the facts may have such an individual."""
    if not (named := {variable.name: atom for variable, atom in suspects if not variable.serial}):
        return
    values = chain.from_iterable(chain.from_iterable(program.facts.values()))
    for name in sorted(named.keys() & values):
        hint = f'write "{clipped(name)}" in quotes for the individual, or `_` for any value'
        _UNQUOTED_NAME.report(f"`{clipped(name)}` is a variable here, and matches any value", named[name].origin, hint)
