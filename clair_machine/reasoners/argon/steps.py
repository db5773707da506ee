"""The kinds of step, which both engines take alike."""

from collections.abc import Generator, Set
from typing import NamedTuple, TypeAlias

from clair_machine.reasoners.argon.model import Model
from clair_machine.reasoners.argon.rulebase import Rule
from clair_machine.reasoners.argon.values import Row
from clair_machine.seam.language import NamedRule

RULES = {
    rule.name: rule
    for rule in (
        NamedRule(
            "derive",
            "h :- B, with B true  ⟶  h",
            "A clause gives the new tuples for which its body was true at the start of the round. A default clause "
            "gives only those for which it is not blocked.",
        ),
        NamedRule(
            "block",
            "#[defeats(d)] h :- B, with B true  ⟶  blocked d",
            "An attacker whose body is true, and which is not blocked itself, blocks a default clause for some tuples.",
        ),
        NamedRule(
            "defeat",
            "#[default] h :- B, with B not false and blocked  ⟶  no h by this clause",
            "A default clause loses the tuples for which it is blocked. Each is −∂, unless a fact or another clause "
            "gives it.",
        ),
        NamedRule(
            "suppose",
            "P := G(T), for the first time",
            "A cycle through negation opens with all the tuples that are possible, if each negation holds that no "
            "true tuple denies.",
        ),
        NamedRule(
            "prove",
            "T := G(P)",
            "In a round of the alternating fixpoint, a clause makes tuples true. A negation holds here only if its "
            "tuple is not even possible.",
        ),
        NamedRule(
            "refute",
            "P := G(T)",
            "In a round of the alternating fixpoint, the tuples that no clause can still support become false.",
        ),
        NamedRule(
            "undefined",
            "P − T",
            "Tuples that stay possible, but never become true, are undefined.",
        ),
    )
}
GIVING_TRUTH = ("derive", "block", "prove")


class Event(NamedTuple):
    rule: str
    relation: str
    rows: Set[Row]
    round: int = 0
    """Counted from 1 in each component. It is 0 for what follows the last round."""
    by: Rule | None = None
    """None if the step is the work of all the relation's clauses together."""


Evaluation: TypeAlias = Generator[Event, None, Model]


def derivation(rule: Rule, rows: Set[Row], round: int) -> Event:
    return Event("block" if rule.victim else "derive", rule.head.relation, rows, round, rule)
