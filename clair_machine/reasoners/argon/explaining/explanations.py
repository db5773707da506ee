"""What `clair explain` says of one tuple, or of a program's main conclusions."""

from collections.abc import Iterator

from clair_machine.base.errors import Source
from clair_machine.base.phrases import joined
from clair_machine.reasoners.argon.explaining.proofs import Proofs
from clair_machine.reasoners.argon.explaining.reasons import Reasons
from clair_machine.reasoners.argon.model import DEFEASIBLE, DEFEATED, DEFINITE, REFUTED, Model
from clair_machine.reasoners.argon.reading.statements import read_tuple
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.syntax import atoms_in, instance
from clair_machine.reasoners.argon.values import Row, in_order, tuple_text
from clair_machine.seam.explanations import Explanation, Reason

_MAIN_CONCLUSIONS = 6
_VERDICTS = {
    DEFINITE: ("true", "is true (+Δ): facts and strict clauses give it"),
    DEFEASIBLE: ("true", "is true (+∂): it rests on a relation that has a default"),
    DEFEATED: ("false", "is false (−∂): each clause that would give it is blocked"),
    REFUTED: ("false", "is false (−Δ): no fact or clause gives it"),
    None: ("undefined", "is undefined: it rests on a cycle through negation"),
}


def tuple_in(program: RuleBase, subject: Source) -> tuple[str, Row]:
    program.require(atom := read_tuple(subject))
    return atom.relation, instance(atom, {})


def explanation(program: RuleBase, model: Model, subject: Source | None) -> Explanation:
    reasons = Reasons(Proofs(program, model))
    if subject is None:
        return _overview(program, model, reasons)
    relation, row = tuple_in(program, subject)
    root = reasons.about(relation, row)
    reasons.complete()
    tag = model.tag(relation, row)
    truth, verdict = _VERDICTS[tag]
    headline = f"{tuple_text(relation, row)} {verdict}"
    return Explanation(headline, [root], list(_cycles([root], reasons)), {"truth": truth, "tag": tag})


def _overview(program: RuleBase, model: Model, reasons: Reasons) -> Explanation:
    """A few tuples from each relation, beginning with the relations that are evaluated last."""
    shown = set(program.shown)
    relations = [each for component in program.components[::-1] for each in component.relations if each in shown]
    attackers = {rule.clause.head.relation for rule in program.rules if rule.victim}
    read = {
        atom.relation
        for rule in program.rules
        for atom, _ in atoms_in(rule.body)
        if atom.relation != rule.head.relation
    }
    relations.sort(key=lambda relation: relation in attackers or relation in read)
    chosen: list[tuple[str, Row]] = []
    total = 0
    for relation in relations:
        for rows in (model.true[relation].rows, model.defeated(relation), model.undefined(relation)):
            total += len(rows)
            if room := _MAIN_CONCLUSIONS - len(chosen):
                chosen += [(relation, row) for row in in_order(rows, min(room, _MAIN_CONCLUSIONS // 2))]
    roots = [reasons.about(*each) for each in chosen]
    reasons.complete()
    findings = [*dict.fromkeys(_cycles(roots, reasons)), "--node TUPLE explains any tuple, true or not"]
    headline = f"the reasons for {len(roots)} of the program's {total:,} conclusions"
    return Explanation(headline if roots else "the program concludes nothing", roots, findings)


def _cycles(roots: list[Reason], reasons: Reasons) -> Iterator[str]:
    """Each undefined tuple rests on another, and positive premises alone make no circle."""
    for node in (root for root in roots if root in reasons.doubts):
        path: dict[Reason, int] = {}
        while node not in path:
            path[node] = len(path)
            node = reasons.doubts[node][0]
        links = [reasons.doubts[each] for each in list(path)[path[node] :]]
        texts = [node.claim, *("not " * negated + premise.claim for premise, negated in links)]
        yield f"the cycle through negation: {joined(texts, ' ← ')}"
