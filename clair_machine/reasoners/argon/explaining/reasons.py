"""Builds the tree of reasons: proofs of what is true or undefined, and the failures of what is false."""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import cache
from heapq import nsmallest
from itertools import chain, islice, pairwise

from clair_machine.base.json_values import Json
from clair_machine.base.phrases import counted
from clair_machine.reasoners.argon.explaining.places import Places
from clair_machine.reasoners.argon.explaining.proofs import Proofs
from clair_machine.reasoners.argon.matching import matched
from clair_machine.reasoners.argon.model import Table
from clair_machine.reasoners.argon.printing import atom_text, literal_text
from clair_machine.reasoners.argon.rulebase import Rule, blocked
from clair_machine.reasoners.argon.syntax import (
    Atom,
    Binding,
    Comparison,
    Literal,
    Negation,
    instance,
    variables_in,
)
from clair_machine.reasoners.argon.values import Row, row_json, tuple_text, value_text
from clair_machine.seam.explanations import Cut, Reason

_MOST_FALSE_TUPLES = 200
"""That are explained in one tree. There are infinitely many, and one may lead to another without end."""
_MOST_ATTEMPTS = 2000
_FAILURES_SHOWN = 3
_FOLDED_SHOWN = 12


class Reasons:
    """Nodes are handed out empty, and `complete` fills them in. So nothing recurses, and cycles do no harm."""

    def __init__(self, proofs: Proofs, *, whole: bool = False) -> None:
        """If `whole` is set, no list of failures or of folded tuples is cut."""
        self._most_failures = _MOST_ATTEMPTS if whole else _FAILURES_SHOWN
        self._most_folded = None if whole else _FOLDED_SHOWN
        self.proofs, self.program, self.model = proofs, proofs.program, proofs.model
        self.doubts: dict[Reason, tuple[Reason, bool]] = {}
        """For each undefined tuple, an undefined tuple that it rests on, and whether it does so through `not`."""
        self._defeated = cache(lambda relation: Table(self.model.defeated(relation)))
        self._places = Places(self.program)
        self._matcher = proofs.matcher(self.model.possibly)
        self._nodes: dict[tuple[str, Row, bool], Reason] = {}
        self._pending: deque[tuple[Reason, str, Row]] = deque()
        self._false_tuples = 0
        self._at_hand = ""
        """The tuple whose node is being filled in."""
        self._unexplained: list[tuple[str, Row]] = []

    def about(self, relation: str, row: Row, *, negated: bool = False) -> Reason:
        """The node of a tuple or, for a false one that is `negated`, that of its negation."""
        if (relation, row, negated) not in self._nodes:
            node = self._nodes[relation, row, negated] = Reason("not " * negated + tuple_text(relation, row))
            node.against = not negated and row not in self.model.possible[relation].rows
            self._pending.append((node, relation, row))
        return self._nodes[relation, row, negated]

    def complete(self) -> None:
        """Fills in the nodes that were handed out. Later trees share them, unless they were left unexplained."""
        self._false_tuples = 0
        while self._pending:
            node, relation, row = self._pending.popleft()
            victim = self.program.victims.get(relation)
            self._at_hand = tuple_text(victim.head.relation if victim else relation, row)
            if not victim:
                node.data = {"relation": relation, "tuple": row_json(row), "tag": self.model.tag(relation, row)}
            (self._prove if row in self.model.possible[relation].rows else self._disprove)(node, relation, row)
        while self._unexplained:
            relation, row = self._unexplained.pop()
            self._nodes.pop((relation, row, False), None)

    def _cut(self, limit: str) -> Cut:
        return Cut(limit, self._at_hand)

    def _cited(self, rule: Rule) -> tuple[str, dict[str, Json]]:
        clause, place = rule.clause, self._places.of_clause(rule.clause)
        name = clause.text.removeprefix("type ").removesuffix(";") if clause.is_subtype else clause.name
        return f"{name} at {place}", {"clause": clause.name, **place.json()}

    # What is true or undefined

    def _prove(self, node: Reason, relation: str, row: Row) -> None:
        if (support := self.proofs.support(relation, row)) is None:
            place = self._places.of_fact(relation, row)
            node.note, node.data = f"fact, {place}", node.data | place.json()
            return
        rule, binding = support
        citation, data = self._cited(rule)
        is_true = row in self.model.true[relation].rows
        if rule.victim:
            node.claim, node.against = atom_text(rule.clause.head, binding), True
            node.note = f"{'blocks' if is_true else 'undefined, and may block'} {rule.victim.name}, by {citation}"
            data["blocks"] = rule.victim.name
        else:
            node.note = f"{node.data['tag'] or 'undefined,'} by {citation}"
        node.data |= data
        node.grounds = [self._premise(literal, binding) for literal in rule.body]
        if not is_true:
            self.doubts[node] = next(self._undefined_premises(rule, binding))

    def _undefined_premises(self, rule: Rule, binding: Binding) -> Iterator[tuple[Reason, bool]]:
        for literal in rule.body:
            if not isinstance(literal, Comparison):
                atom = literal.atom if isinstance(literal, Negation) else literal
                for row in self._rows(self.model.possible[atom.relation], atom, binding):
                    if row not in self.model.true[atom.relation].rows:
                        yield self.about(atom.relation, row), atom is not literal

    def _rows(self, table: Table, atom: Atom, binding: Binding) -> Iterator[Row]:
        return (instance(atom, each) for each in self._matcher.matches(table, atom, binding))

    def _premise(self, literal: Literal, binding: Binding) -> Reason:
        """A literal that is true or undefined."""
        if isinstance(literal, Atom):
            return self.about(literal.relation, instance(literal, binding))
        if isinstance(literal, Comparison):
            return Reason(literal_text(literal, binding), grounds=self._folded(literal, binding))
        atom = literal.atom
        claim = "not blocked" if atom.relation in self.program.victims else literal_text(literal, binding)
        for row in self._rows(self.model.possible[atom.relation], atom, binding):
            return Reason(claim, "undefined", [self.about(atom.relation, row)])
        if binding.keys() >= set(variables_in(atom.terms)):
            node = self.about(atom.relation, instance(atom, binding), negated=True)
            node.claim = claim
            return node
        return Reason(claim, "no tuple matches")

    def _folded(self, literal: Comparison, binding: Binding) -> list[Reason]:
        tuples = dict.fromkeys(self.proofs.folded_tuples(literal, binding))
        shown = [self.about(*each) for each in islice(tuples, self._most_folded)]
        if len(shown) < len(tuples):
            cut = self._cut(f"At most {_FOLDED_SHOWN} tuples of an aggregate are listed.")
            shown.append(Reason(f"… and {counted(len(tuples) - len(shown), 'more tuple')}", cut=cut))
        return shown

    # What is false

    def _disprove(self, node: Reason, relation: str, row: Row) -> None:
        rules = self.program.rules_of[relation]
        if relation in self.program.victims:
            node.note = "each attack fails"
        elif rules:
            node.note = f"{node.data['tag']}: {'false' if node.against else 'the tuple is false'}"
        else:
            node.note = "there is no such fact"
        self._false_tuples += bool(rules)
        if self._false_tuples <= _MOST_FALSE_TUPLES:
            node.grounds = [self._failure_of(rule, row) for rule in rules]
        elif rules:
            node.note += "; explain it alone for more"
            node.cut = self._cut(f"At most {_MOST_FALSE_TUPLES} false tuples are explained in one tree.")
            self._unexplained.append((relation, row))

    def _failure_of(self, rule: Rule, row: Row) -> Reason:
        citation, data = self._cited(rule)
        node = Reason(f"{'attacker' if rule.victim else 'clause'} {citation}", data=data)
        if (binding := matched(rule.head, row, {})) is None:
            relation = rule.victim.head.relation if rule.victim else rule.head.relation
            node.note = f"is only about {atom_text(rule.head._replace(relation=relation))}"
            return node
        body = rule.clause.body
        for solution in self._matcher.solutions(body, binding):
            attacker = self.about(blocked(rule.clause), instance(rule.clause.head, solution))
            node.note, node.grounds = "is blocked", [*(self._premise(each, solution) for each in body), attacker]
            return node

        literals = self._matcher.order(body, binding)
        attempts = list(islice(self._matcher.attempts(literals, binding), _MOST_ATTEMPTS + 1))
        is_whole = len(attempts) <= _MOST_ATTEMPTS
        ends = pairwise(chain(attempts, [(0, binding)] * is_whole))
        failures = [attempt for attempt, (next_depth, _) in ends if next_depth <= attempt[0]]
        furthest = nsmallest(self._most_failures, failures, key=lambda failure: -failure[0])
        if len(failures) == 1:
            node.note, node.grounds = "fails", self._attempt(literals, *furthest[0])
            return node
        node.note = f"fails in {'all' if is_whole else 'more than'} {len(failures):,} ways"
        if len(furthest) < len(failures):
            node.note += f"; these {len(furthest)} get furthest"
            node.cut = self._cut(f"At most {_FAILURES_SHOWN} ways to fail are listed.")
        for held, values in furthest:
            chosen = [f"{name.name} = {value_text(value)}" for name, value in values.items() if name not in binding]
            node.grounds.append(Reason(f"with {', '.join(chosen)}", grounds=self._attempt(literals, held, values)))
        return node

    def _attempt(self, literals: Sequence[Literal], held: int, binding: Binding) -> list[Reason]:
        return [*(self._premise(each, binding) for each in literals[:held]), self._failed(literals[held], binding)]

    def _failed(self, literal: Literal, binding: Binding) -> Reason:
        """A literal that is false."""
        node = Reason(literal_text(literal, binding), "false", against=True)
        if isinstance(literal, Negation):
            relation = literal.atom.relation
            node.grounds = [self.about(relation, next(self._rows(self.model.true[relation], literal.atom, binding)))]
        elif isinstance(literal, Comparison):
            node.note, node.grounds = self._wrong_values(literal, binding), self._folded(literal, binding)
        elif binding.keys() >= set(variables_in(literal.terms)):
            return self.about(literal.relation, instance(literal, binding))
        else:
            defeated = self._rows(self._defeated(literal.relation), literal, binding)
            node.note = "no tuple matches"
            node.grounds = [self.about(literal.relation, row) for row in islice(defeated, self._most_failures)]
            if next(defeated, None) is not None:
                node.cut = self._cut(f"At most {_FAILURES_SHOWN} defeated tuples are listed.")
        return node

    def _wrong_values(self, comparison: Comparison, binding: Binding) -> str:
        if (right := self._matcher.value(comparison.right, binding)) is None:
            return "false: its right side has no value"
        if (left := self._matcher.value(comparison.left, binding)) is None:
            return "false: its left side has no value"
        if isinstance(left, str) != isinstance(right, str):
            return "false: it compares a string with a number"
        values = f"{value_text(left)} {comparison.sign} {value_text(right)}"
        text = literal_text(comparison, binding)
        return (
            "false"
            if text == values or text.startswith(("exists {", "not exists {"))
            else f"false: it comes to {values}"
        )
