"""True tuples as the beliefs of a document."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import TypeAlias

from clair_machine.base.errors import ClairError, Source
from clair_machine.base.progress import report_progress
from clair_machine.beliefs.documents.exporting import Conclusion
from clair_machine.reasoners.argon.explaining.explanations import tuple_in
from clair_machine.reasoners.argon.explaining.places import Places
from clair_machine.reasoners.argon.explaining.proofs import Proofs, Support
from clair_machine.reasoners.argon.matching import matched
from clair_machine.reasoners.argon.model import Model
from clair_machine.reasoners.argon.printing import atom_text, literal_text
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.syntax import Atom, Comparison, Negation, instance
from clair_machine.reasoners.argon.values import Row, in_order, tuple_text

_Tuple: TypeAlias = tuple[str, Row]

_CERTAIN = Fraction(1)


def conclusions(program: RuleBase, model: Model, subject: Source | None) -> Iterator[Conclusion]:
    """The true tuples of the answer, or just `subject`, each after the tuples that it rests on."""
    if subject is None:
        goals = [(relation, row) for relation in program.shown for row in in_order(model.true[relation].rows)]
    else:
        relation, row = tuple_in(program, subject)
        if row not in model.true[relation].rows:
            hint = "without --document, `clair explain` tells why not"
            raise ClairError(f"{tuple_text(relation, row)} is not true, so it is no belief", hint=hint)
        goals = [(relation, row)]
    return _in_order_of_proof(Proofs(program, model), goals)


def _in_order_of_proof(proofs: Proofs, goals: list[_Tuple]) -> Iterator[Conclusion]:
    places = Places(proofs.program)
    opened: set[_Tuple] = set()
    pending: list[_Tuple | Conclusion] = [*reversed(goals)]
    while pending:
        if isinstance(key := pending.pop(), Conclusion):
            yield key
        elif key not in opened:
            opened.add(key)
            report_progress("beliefs", len(opened))
            if support := proofs.support(*key):
                premises = list(dict.fromkeys(_premises(proofs, support)))
                conditions = list(dict.fromkeys(_defeaters(proofs.program, support)))
                text = tuple_text(*key)
                pending.append(Conclusion(key, text, _CERTAIN, "tool", premises, conditions, name=text))
                pending += reversed(premises)
            else:
                file = re.sub(r'[\s"]', "_", places.of_fact(*key).file.strip("<>"))
                yield Conclusion(key, tuple_text(*key), _CERTAIN, f"file:{file}")


def _premises(proofs: Proofs, support: Support) -> Iterator[_Tuple]:
    for literal in support.rule.body:
        if isinstance(literal, Atom):
            yield literal.relation, instance(literal, support.binding)
        elif isinstance(literal, Comparison):
            yield from proofs.folded_tuples(literal, support.binding)


def _defeaters(program: RuleBase, support: Support) -> Iterator[str]:
    """The tuples that the derivation needs to be false: those it negates, and the heads of its attackers."""
    for literal in support.rule.body:
        if isinstance(literal, Comparison) and literal_text(literal).startswith("not exists {"):
            yield literal_text(literal, support.binding).removeprefix("not ")
        elif isinstance(literal, Negation) and literal.atom.relation not in program.victims:
            yield atom_text(literal.atom, support.binding)
        elif isinstance(literal, Negation):
            row = instance(literal.atom, support.binding)
            for attack in program.rules_of[literal.atom.relation]:
                if (binding := matched(attack.head, row, {})) is not None:
                    yield atom_text(attack.clause.head, binding)
