"""Puts the parts of the extended semantics together as one `Semantics`."""

from functools import partial
from typing import TYPE_CHECKING

from attrs import evolve

from clair_machine.calculus.arms import Arms, adder
from clair_machine.calculus.methods import METHODS
from clair_machine.calculus.terms import Term
from clair_machine.extended.arms import ARMS, StrictArm
from clair_machine.extended.belief_arms import BELIEF_ARMS
from clair_machine.extended.calls import CALLS
from clair_machine.extended.conditions import CONDITIONS
from clair_machine.extended.justifications import JUSTIFICATIONS, PROVENANCES
from clair_machine.extended.printer import EXTENDED_ML
from clair_machine.extended.reader import ExtendedReader
from clair_machine.extended.rules import RULES
from clair_machine.extended.terms import TERMS
from clair_machine.extended.types import TYPES
from clair_machine.extended.world import World, checked_world
from clair_machine.programs.semantics import LEAN, Semantics

if TYPE_CHECKING:
    from random import Random

    from clair_machine.checker.derivations import Judgement


def _arms_in(world: World) -> Arms:
    """Gives all the arms. The calls that see a world are given this one."""
    arms = ARMS | BELIEF_ARMS
    arm = adder(arms, StrictArm)
    for call in CALLS:
        contexts = [rule.name for rule in call.context_rules()]
        arm(call, *contexts)(partial(call.fire, world) if call.sees_world else call.fire)
    return arms


def _check(term: Term) -> "Judgement":
    from clair_machine.extended.typing import check  # here, so that running a program does not load the checker

    return check(term)


def _sample(rng: "Random") -> Term:
    from clair_machine.extended.generation import typed_term

    return typed_term(rng)


EXTENDED = Semantics(
    name="extended",
    arms=_arms_in({}),
    rules=RULES,
    constructors=(*LEAN.constructors, *TERMS, *CALLS, *TYPES, *JUSTIFICATIONS, *PROVENANCES, *CONDITIONS, *METHODS),
    reader=ExtendedReader,
    notation=EXTENDED_ML,
    check=_check,
    sample=_sample,
)


def extended_in(world: World | None) -> Semantics:
    if world is None:
        return EXTENDED
    world = checked_world(world)
    return evolve(EXTENDED, arms=_arms_in(world), world=world)
