"""What `clair explain` says of one tuple, or of a program's main conclusions."""

from collections.abc import Iterator
from functools import partial

from clair_machine.base.errors import Source
from clair_machine.base.phrases import joined
from clair_machine.reasoners.argon.explaining.candidates import candidates
from clair_machine.reasoners.argon.explaining.proofs import Proofs
from clair_machine.reasoners.argon.explaining.reasons import Reasons
from clair_machine.reasoners.argon.model import DEFEASIBLE, DEFEATED, DEFINITE, REFUTED, Model
from clair_machine.reasoners.argon.reading.statements import read_tuple
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.syntax import atoms_in, instance
from clair_machine.reasoners.argon.values import Row, in_order, tuple_text
from clair_machine.seam.explanations import Explanation, Reason
from clair_machine.seam.subject import Standing, Topic

LEGEND = {
    DEFINITE: "true for certain: facts and strict clauses give it",
    DEFEASIBLE: "true by default: it rests on a clause that an exception could defeat",
    DEFEATED: "false by an exception: a clause would give it, but is blocked",
    REFUTED: "false: no fact or clause gives it",
    "undefined": "neither true nor false: it rests on a cycle through negation",
}
_MAIN_CONCLUSIONS = 6
_MOST_TRIED = 500_000
"""How many tuples may be tried in explaining a whole list of conclusions."""
_STANDINGS = {
    DEFINITE: Standing("true", True, DEFINITE),
    DEFEASIBLE: Standing("true", True, DEFEASIBLE),
    DEFEATED: Standing("defeated", False, DEFEATED),
    REFUTED: Standing("false", False, REFUTED),
    None: Standing("undefined"),
}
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


def explanation(program: RuleBase, model: Model, subject: Source | None, *, whole: bool = False) -> Explanation:
    reasons = Reasons(Proofs(program, model), whole=whole)
    if subject is None:
        return _overview(program, model, reasons)
    return _of_tuple(reasons, *tuple_in(program, subject))


def topics(program: RuleBase, model: Model) -> Iterator[Topic]:
    """The tuples of the answer's relations that hold, or that someone may have expected to. Exceptions come last."""
    reasons, rows = Reasons(Proofs(program, model, _MOST_TRIED)), candidates(program, model)
    for relation in sorted(_main_relations(program), key=_attackers(program).__contains__):
        for row in in_order(rows[relation]):
            standing = _STANDINGS[model.tag(relation, row)]
            yield Topic(tuple_text(relation, row), standing, partial(_of_tuple, reasons, relation, row))


def _of_tuple(reasons: Reasons, relation: str, row: Row) -> Explanation:
    root = reasons.about(relation, row)
    reasons.complete()
    tag = reasons.model.tag(relation, row)
    truth, verdict = _VERDICTS[tag]
    headline = f"{tuple_text(relation, row)} {verdict}"
    return Explanation(headline, [root], list(_cycles([root], reasons)), {"truth": truth, "tag": tag})


def _attackers(program: RuleBase) -> set[str]:
    return {rule.clause.head.relation for rule in program.rules if rule.victim}


def _main_relations(program: RuleBase) -> list[str]:
    """The relations of the answer, beginning with those that are evaluated last and serve no other."""
    shown = set(program.shown)
    relations = [each for component in program.components[::-1] for each in component.relations if each in shown]
    attackers = _attackers(program)
    read = {
        atom.relation
        for rule in program.rules
        for atom, _ in atoms_in(rule.body)
        if atom.relation != rule.head.relation
    }
    return sorted(relations, key=lambda relation: relation in attackers or relation in read)


def _overview(program: RuleBase, model: Model, reasons: Reasons) -> Explanation:
    """A few tuples from each of the main relations."""
    chosen: list[tuple[str, Row]] = []
    total = 0
    for relation in _main_relations(program):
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
