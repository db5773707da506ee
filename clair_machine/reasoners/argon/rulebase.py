"""A checked program, with defeat compiled away and its rules in the order of evaluation."""

from collections import defaultdict
from collections.abc import Iterable, Set
from itertools import chain
from typing import NamedTuple

from attrs import define

from clair_machine.base.caching import cached_property
from clair_machine.base.digraphs import components
from clair_machine.base.errors import ClairError, clipped, did_you_mean
from clair_machine.base.phrases import counted, joined
from clair_machine.reasoners.argon.checks import Attacks, checked
from clair_machine.reasoners.argon.syntax import Atom, Body, Clause, Negation, Statements, atoms_in, variables_in
from clair_machine.reasoners.argon.values import Row


@define(eq=False)
class Rule:
    """A rule of the compiled program."""

    head: Atom
    body: Body
    clause: Clause
    victim: Clause | None = None
    """The default clause that it blocks, if it stands for an attack."""


class Component(NamedTuple):
    """Relations that depend on one another."""

    relations: list[str]
    rules: list[Rule]
    has_negation_cycle: bool
    defeats: list[Rule]
    """For each of its attacked clauses, a rule whose head is what the clause would give if it were not blocked."""


def blocked(clause: Clause) -> str:
    """The hidden relation of the tuples for which the clause is blocked. No relation of a user has such a name."""
    return f"blocked {clause.name}"


class RuleBase:
    def __init__(self, statements: Statements) -> None:
        self.statements = statements
        self.arities, attacks = checked(statements)
        self.clauses = list(attacks)
        self.shown = sorted({clause.head.relation for clause in self.clauses if not clause.is_subtype})
        """The relations of the answer."""
        self.victims = {blocked(victim): victim for victims in attacks.values() for _, victim in victims}
        self.rules = self._compiled(attacks)
        self.rules_of: dict[str, list[Rule]] = {relation: [] for relation in chain(self.arities, self.victims)}
        for rule in self.rules:
            self.rules_of[rule.head.relation].append(rule)
        self.components = self._components()
        self.facts: dict[str, set[Row]] = {relation: set() for relation in self.rules_of}
        for facts in statements.facts:
            self.facts[facts.relation].update(facts.rows)

    def _compiled(self, attacks: Attacks) -> list[Rule]:
        rules = []
        for clause, victims in attacks.items():
            fires = clause.body
            if blocked(clause) in self.victims:
                fires = (*fires, Negation(clause.head._replace(relation=blocked(clause))))
            rules.append(Rule(clause.head, fires, clause))
            for target, victim in victims:
                rules.append(Rule(target.atom._replace(relation=blocked(victim)), fires, clause, victim))
        return rules

    def _components(self) -> list[Component]:
        graph: dict[str, list[str]] = defaultdict(list)
        for rule in self.rules:
            graph[rule.head.relation] += [
                atom.relation for atom, _ in atoms_in(rule.body) if self.rules_of[atom.relation]
            ]
        numbers = {rule: number for number, rule in enumerate(self.rules)}
        found = []
        for members in map(set, components(graph, graph.__getitem__)):
            rules = sorted((rule for member in members for rule in self.rules_of[member]), key=numbers.__getitem__)
            inner = {how: atom for rule in rules for atom, how in atoms_in(rule.body) if atom.relation in members}
            if atom := inner.get("aggregated"):
                message = f"this aggregate reads `{atom.relation}`, which depends on the aggregate's own result"
                heads = sorted({rule.clause.head.relation for rule in rules})
                hint = f"it can only read what is settled first, but these depend on themselves: {joined(heads)}"
                raise ClairError(message, atom.origin, hint, code="AR007")
            attacked = [rule.clause for rule in rules if not rule.victim and blocked(rule.clause) in self.victims]
            defeats = [Rule(c.head, (*c.body, c.head._replace(relation=blocked(c))), c) for c in attacked]
            relations = list(dict.fromkeys(rule.head.relation for rule in rules))
            found.append(Component(relations, rules, "negated" in inner, defeats))
        return found

    @cached_property
    def defeasible(self) -> Set[str]:
        """The relations that have a default clause, or depend on one."""
        found: set[str] = set()
        for component in self.components:
            read = (atom.relation for rule in component.rules for atom, _ in atoms_in(rule.body))
            if any(rule.clause.is_default for rule in component.rules) or not found.isdisjoint(read):
                found.update(component.relations)
        return found

    def definite_rules(self, rules: Iterable[Rule]) -> list[Rule]:
        """Those of the rules that can give the tag +Δ."""
        return [
            rule
            for rule in rules
            if not (rule.victim or rule.clause.is_default)
            and all(how == "positive" or atom.relation not in self.defeasible for atom, how in atoms_in(rule.body))
        ]

    @cached_property
    def texts(self) -> list[str]:
        """The statements that give the program its meaning, apart from the facts, in canonical spelling."""
        texts = []
        for name, members in self.statements.traits:
            declared = "".join(f"derive {each.relation}({', '.join(map(str, each.terms))}); " for each in members)
            texts.append(f"trait {name} {{ {declared}}}")
        return texts + [clause.text for clause in self.clauses]

    @cached_property
    def stated(self) -> dict[str, set[Row]]:
        """The facts of the relations that have any."""
        return {relation: rows for relation, rows in sorted(self.facts.items()) if rows}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RuleBase) and self.texts == other.texts and self.stated == other.stated

    def columns(self, relation: str) -> list[str]:
        """Names for the columns: those that were declared, or else the variables of a head."""
        names = list(self.statements.declared.get(relation, ()))
        heads = [rule.head.terms for rule in self.rules_of[relation]]
        for at in range(len(names), self.arities[relation]):
            variables = variables_in(terms[at] for terms in heads)
            fresh = (each.name for each in variables if not each.serial and each.name not in names)
            names.append(next(fresh, f"column{at + 1}"))
        return names

    def require(self, atom: Atom) -> None:
        """Refuses an atom of a flag or a query that does not fit the program."""
        if atom.relation not in self.arities:
            raise ClairError(
                f"there is no relation `{clipped(atom.relation)}`", atom.origin, self.hint_for(atom.relation)
            )
        if (arity := self.arities[atom.relation]) != len(atom.terms):
            hint = f"write `{atom.relation}({', '.join(self.columns(atom.relation))})`"
            raise ClairError(f"`{atom.relation}` has {counted(arity, 'argument')}", atom.origin, hint, code="AR004")

    def hint_for(self, unknown: str) -> str:
        return did_you_mean(unknown, self.arities) or f"the relations are: {joined(sorted(self.arities)) or 'none'}"
