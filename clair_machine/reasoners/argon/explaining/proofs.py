"""Finds again how a tuple was derived. The same program always gives the same proof."""

from collections import ChainMap, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from clair_machine.base.errors import LimitError
from clair_machine.reasoners.argon.budget import Budget
from clair_machine.reasoners.argon.machine.evaluation import starting_tables
from clair_machine.reasoners.argon.machine.fixpoint import rounds
from clair_machine.reasoners.argon.matching import Matcher, matched
from clair_machine.reasoners.argon.model import Model, Reading, Table
from clair_machine.reasoners.argon.planning import ordered
from clair_machine.reasoners.argon.rulebase import Component, Rule, RuleBase
from clair_machine.reasoners.argon.syntax import Atom, Binding, Body, Literal, Variable, aggregates_in, instance
from clair_machine.reasoners.argon.values import Row, in_order

_LAST_ROUND = "last round"


class Support(NamedTuple):
    """An instance of a rule."""

    rule: Rule
    binding: Binding


class Proofs:
    def __init__(self, program: RuleBase, model: Model, most_tried: int | None = None) -> None:
        """`most_tried` bounds the tuples that all its searches together may try."""
        self.program, self.model = program, model
        self._most_tried, self._tried = most_tried, 0
        self._components = {relation: each for each in program.components for relation in each.relations}
        self._derivations: dict[tuple[str, str], _Derivation] = {}
        self._plans: dict[tuple[int, frozenset[Variable]], tuple[Body, list[Literal]]] = {}
        self._sorted_rows = cache(_sorted_rows)

    def count_tried(self, tuples: int) -> None:
        self._tried += tuples
        if self._most_tried is not None and self._tried > self._most_tried:
            raise LimitError(f"at most {self._most_tried:,} tuples are tried in explaining a list of conclusions")

    def matcher(self, reading: Reading) -> Matcher:
        """It uses indexes, and gives solutions in a fixed order."""

        def order(body: Body, given: Iterable[Variable]) -> Sequence[Literal]:
            if (key := (id(body), frozenset(given))) not in self._plans:  # the body is kept, so its id stays its own
                self._plans[key] = body, ordered(body, key[1], lambda name: len(reading.positive[name].rows))
            return self._plans[key][1]

        return Matcher(reading, self._candidates, order)

    def _candidates(self, table: Table, atom: Atom, binding: Binding) -> Iterator[Row]:
        known = {
            at: binding[term] if isinstance(term, Variable) else term
            for at, term in enumerate(atom.terms)
            if not isinstance(term, Variable) or term in binding
        }
        key = tuple(known.values())
        if len(known) == len(atom.terms):
            rows = [key] if key in table.rows else []
        else:
            rows = self._sorted_rows(table, tuple(known), key)
        for row in rows:
            self.count_tried(1)
            yield row

    def support(self, relation: str, row: Row) -> Support | None:
        """How a true or undefined tuple is derived, or None for a fact. Positive premises never lead back to it."""
        if row in self.program.facts[relation]:
            return None
        model, component = self.model, self._components[relation]
        if row not in model.true[relation].rows:
            grade, reading = "possible", model.possibly
        elif relation in self.program.defeasible and row in model.definite[relation].rows:
            grade, reading = "definite", model.certainly._replace(positive=model.definite)
        else:
            grade, reading = "true", model.certainly
        if (key := (grade, component.relations[0])) not in self._derivations:
            rules = self.program.definite_rules(component.rules) if grade == "definite" else component.rules
            self._derivations[key] = _Derivation(self, component, rules, reading)
        return next(self._derivations[key].supports(relation, row))

    def folded_tuples(self, literal: Literal, binding: Binding) -> Iterator[tuple[str, Row]]:
        """The tuples that the literal's aggregates fold, perhaps more than once. For `exists`, one witness does."""
        matcher = self.matcher(self.model.certainly)
        for aggregate in aggregates_in((literal,)):
            for solution in matcher.folded_solutions(aggregate, binding):
                yield from (
                    (each.relation, instance(each, solution)) for each in aggregate.body if isinstance(each, Atom)
                )
                if aggregate.kind == "exists":
                    break


def _sorted_rows(table: Table, columns: tuple[int, ...], key: Row) -> list[Row]:
    return in_order(table.index(columns).get(key if len(key) > 1 else key[0], ()) if columns else table.rows)


class _Derivation:
    """One component, evaluated again against the final model, to learn the round in which each tuple comes."""

    def __init__(self, proofs: Proofs, component: Component, rules: list[Rule], reading: Reading) -> None:
        self._proofs, self._reading = proofs, reading
        inside = set(component.relations)
        self._variants: dict[str, list[tuple[Rule, Body, str | None]]] = defaultdict(list)
        self._inner_atoms = {
            rule: [each for each in rule.body if isinstance(each, Atom) and each.relation in inside] for rule in rules
        }
        for rule, atoms in self._inner_atoms.items():
            variants = self._variants[rule.head.relation]
            variants += [(rule, _with_last_round(rule.body, atom), atom.relation) for atom in atoms]
            variants += [] if atoms else [(rule, rule.body, None)]
        self._round_of: dict[str, dict[Row, int]] = defaultdict(dict)
        self._rounds: dict[tuple[str, int], Table] = defaultdict(lambda: Table(set()))
        if any(self._inner_atoms.values()):
            self._evaluate(component, rules)

    def _evaluate(self, component: Component, rules: list[Rule]) -> None:
        program = self._proofs.program
        for relation in component.relations:
            self._rounds[relation, 0] = Table(program.facts[relation])
        tables = ChainMap(starting_tables(program, component), self._reading.positive)
        for event in rounds(rules, self._reading._replace(positive=tables), Budget()):
            rows = set(event.rows)
            self._proofs.count_tried(len(rows))
            self._round_of[event.relation].update(dict.fromkeys(rows, event.round))
            self._rounds[event.relation, event.round].add(rows)

    def supports(self, relation: str, row: Row) -> Iterator[Support]:
        """One premise of a recursive rule must have come in the round before, and its others no later."""
        round = self._round_of[relation].get(row, 1)
        for rule, body, driver in self._variants[relation]:
            if (binding := matched(rule.head, row, {})) is None or (driver is None and round > 1):
                continue
            positive = self._reading.positive
            if driver:
                positive = ChainMap({_LAST_ROUND: self._rounds[driver, round - 1]}, positive)
            for solution in self._proofs.matcher(self._reading._replace(positive=positive)).solutions(body, binding):
                premises = ((atom.relation, instance(atom, solution)) for atom in self._inner_atoms[rule])
                if all(self._round_of[name].get(premise, 0) < round for name, premise in premises):
                    yield Support(rule, solution)


def _with_last_round(body: Body, atom: Atom) -> Body:
    return tuple(atom._replace(relation=_LAST_ROUND) if literal is atom else literal for literal in body)
