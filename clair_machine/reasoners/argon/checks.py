"""Finds the faults that a program's statements can have together, in the order of the table in spec/argon.md."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import TypeAlias

from attrs import evolve

from clair_machine.base.digraphs import components, shortest_cycle
from clair_machine.base.errors import ClairError, Origin, clipped, did_you_mean
from clair_machine.base.phrases import counted, joined
from clair_machine.reasoners.argon.planning import ordered
from clair_machine.reasoners.argon.printing import target_text
from clair_machine.reasoners.argon.syntax import (
    Atom,
    Body,
    Clause,
    Negation,
    Statements,
    Target,
    Use,
    Variable,
    aggregates_in,
    variables_in,
    variables_of,
    variables_of_body,
)

Attacks: TypeAlias = dict[Clause, list[tuple[Target, Clause]]]
"""For each clause, the default clauses that it attacks, each with the target that selects it."""


def checked(statements: Statements) -> tuple[dict[str, int], Attacks]:
    """Each relation's arity; and the clauses in their order, named and with their `impl`'s premises."""
    clauses = _completed(statements)
    uses = [Use(each.impl.type, 1, each.head.origin) for each in clauses if each.impl]
    arities = arities_of(statements.uses + uses)
    for clause in clauses:
        check_safety(clause.body, clause.head)
    _check_labels(clauses)
    attacks = _attacks(clauses, statements, arities)
    _check_attack_cycles(attacks)
    return arities, attacks


def _completed(statements: Statements) -> list[Clause]:
    members: dict[str, tuple[int, str, Atom]] = {}
    for number, trait in enumerate(statements.traits):
        for member in trait.members:
            earlier, owner, _ = members.setdefault(member.relation, (number, trait.name, member))
            if earlier != number:
                message = f"`{member.relation}` is already a member of the trait `{owner}`"
                raise ClairError(message, member.origin, "there is one namespace, so rename one", code="AR003")
    clauses = []
    counts: Counter[str] = Counter()
    for clause in statements.clauses:
        head, body = clause.head, clause.body
        if impl := clause.impl:
            _, owner, member = members.get(head.relation, (0, "", head))
            if owner != impl.trait:
                hint = f"declare it: `trait {impl.trait} {{ derive {head.relation}(Self) }}`"
                raise ClairError(f"`{impl.trait}` declares no `{head.relation}`", head.origin, hint, code="AR003")
            stated = [literal[:2] for literal in body if isinstance(literal, Atom)]
            selves = [(term,) for term, kind in zip(head.terms, member.terms, strict=False) if kind == "Self"]
            body = (*(Atom(impl.type, each, head.origin) for each in selves if (impl.type, each) not in stated), *body)
        counts[head.relation] += 1
        clauses.append(evolve(clause, body=body, name=f"{head.relation}.{clause.label or counts[head.relation]}"))
    return clauses


def arities_of(uses: Iterable[Use]) -> dict[str, int]:
    first: dict[str, Use] = {}
    for use in uses:
        if (earlier := first.setdefault(use.relation, use)).arity != use.arity:
            message = f"`{use.relation}` has {counted(use.arity, 'argument')} here, but {earlier.arity}"
            raise ClairError(f"{message} at {earlier.origin}", use.origin, "a relation has one arity", code="AR004")
    return {relation: use.arity for relation, use in first.items()}


def check_safety(body: Body, head: Atom) -> None:
    bound = _bound_by(body, (), "")
    for aggregate in aggregates_in(body):
        inside = _bound_by(aggregate.body, aggregate.group, " inside the aggregate")
        for variable in variables_in((*aggregate.element, aggregate.subject)):
            if variable not in inside:
                raise _unsafe(variable, _origin_of(aggregate.body), " inside the aggregate")
    for variable in variables_in(head.terms):
        if variable not in bound:
            raise _unsafe(variable, head.origin, "")


def _origin_of(body: Body) -> Origin:
    return body[0].atom.origin if isinstance(body[0], Negation) else body[0].origin


def _bound_by(body: Body, given: tuple[Variable, ...], where: str) -> set[Variable]:
    bound = {*given, *variables_of_body(tuple(ordered(body, given)))}
    for literal in body:
        for variable in reversed(variables_of(literal)):  # in `y = x + 1` the one to blame is `x`
            if variable not in bound:
                is_group = any(variable in aggregate.group for aggregate in aggregates_in((literal,)))
                raise _unsafe(variable, _origin_of((literal,)), " outside the aggregate" if is_group else where)
    return bound


def _unsafe(variable: Variable, origin: Origin, where: str) -> ClairError:
    name = clipped(variable.name)
    hint = f'bind it by a positive atom{where}, or by `{name} = …`; an individual is quoted, as in "{name}"'
    hint = "write a value, or a variable that a positive atom binds" if variable.serial else hint
    return ClairError(f"nothing{where} gives `{name}` a value", origin, hint, code="AR005")


def _check_labels(clauses: list[Clause]) -> None:
    named: dict[str, Clause] = {}
    for clause in clauses:
        if (earlier := named.setdefault(clause.name, clause)) is not clause:
            message = f"`{clause.head.relation}` already has a clause labelled `{clause.label}`"
            raise ClairError(f"{message}, at {earlier.head.origin}", clause.head.origin, "rename one", code="OE0719")


def _attacks(clauses: list[Clause], statements: Statements, arities: dict[str, int]) -> Attacks:
    by_head = defaultdict(list)
    for clause in clauses:
        by_head[clause.head.relation].append(clause)
    selections = [
        (clause, target, _selected(target, by_head[target.atom.relation], statements, arities))
        for clause in clauses
        for target in clause.targets
    ]
    for _, target, selected in selections:
        if not selected:
            hint = "facts and strict clauses cannot be attacked; mark the clause `#[default]`"
            message = f"`{target_text(target)}` selects no default clause"
            raise ClairError(message, target.atom.origin, hint, code="OE0717")
    attacks: Attacks = {clause: [] for clause in clauses}
    for clause, target, selected in selections:
        bound = variables_of_body(clause.body)
        for variable in variables_in(target.atom.terms):
            if variable not in bound:
                hint = "a target takes values, and variables that the clause binds outside its aggregates"
                message = f"the attacking clause does not bind `{variable.name}`"
                raise ClairError(message, target.atom.origin, hint, code="OE0721")
        attacks[clause] += [(target, victim) for victim in selected]
    return attacks


def _selected(target: Target, clauses: list[Clause], statements: Statements, arities: dict[str, int]) -> list[Clause]:
    relation, terms, origin = target.atom

    def missing(message: str, hint: str) -> ClairError:
        return ClairError(message, origin, hint, code="AR006")

    if relation not in arities:
        hint = did_you_mean(relation, arities) or "a target names the head of a default clause"
        raise missing(f"there is no relation `{relation}`", hint)
    if arities[relation] != len(terms):
        message = f"`{relation}` has {counted(arities[relation], 'argument')}, and not {len(terms)}"
        raise missing(message, "a target gives the whole tuple that it blocks")
    if target.label:
        labels = [clause.label for clause in clauses if clause.label]
        if target.label not in labels:
            hint = did_you_mean(target.label, labels) or f"put `#[label({target.label})]` on the clause that is meant"
            raise missing(f"no clause of `{relation}` is labelled `{target.label}`", hint)
        clauses = [clause for clause in clauses if clause.label == target.label]
    if impl := target.impl:
        members = [
            member.relation for trait in statements.traits if trait.name == impl.trait for member in trait.members
        ]
        if impl not in statements.impls or relation not in members:
            message = f"there is no `impl {impl.trait} for {impl.type}` with the member `{relation}`"
            raise missing(message, "name the trait before `::`, and the type after `@`")
        clauses = [clause for clause in clauses if clause.impl == impl]
    return [clause for clause in clauses if clause.is_default]


def _check_attack_cycles(attacks: Attacks) -> None:
    graph = {clause: [victim for _, victim in victims] for clause, victims in attacks.items()}
    for first, *others in components(graph, graph.__getitem__):
        if others or first in graph[first]:
            cycle = shortest_cycle(first, graph.__getitem__)
            origin = next(target.atom.origin for target, victim in attacks[first] if victim is cycle[1])
            message = f"attacks form a cycle: {joined((clause.name for clause in cycle), ' defeats ')}"
            hint = "remove one attack, or aim it at one clause with `head.label(…)`"
            raise ClairError(message, origin, hint, code="OE0718")
