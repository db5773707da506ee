"""Normal order and call by name, as languages of their own, to contrast with `stepFn`."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, NoReturn

from attrs import evolve

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import ClairError, clipped, did_you_mean
from clair_machine.base.json_values import Json
from clair_machine.base.phrases import listed
from clair_machine.base.runs import Result, Step
from clair_machine.calculus.arms import Arms
from clair_machine.calculus.omitted import agree
from clair_machine.calculus.rules import Rule, by_name, context_rule
from clair_machine.calculus.runs import ReferenceRun
from clair_machine.calculus.terms import Lam, Term
from clair_machine.programs import redexes
from clair_machine.programs.language import TermLanguage
from clair_machine.programs.lookahead import steps_by
from clair_machine.programs.redexes import Place, Walk
from clair_machine.programs.semantics import Semantics
from clair_machine.programs.teaching import TermTeaching
from clair_machine.seam.language import Program, next_step
from clair_machine.seam.narration import Narrator
from clair_machine.seam.options import View, World
from clair_machine.seam.teachable import Mistake, Obstacle, Teachable

OWN = "value"
"""The name of the semantics' own order, which is call by value."""


class Strategy(NamedTuple):
    title: str
    walk: Walk
    choice: str
    """Which redex it takes."""
    result: str
    meaning_of_result: str


STRATEGIES = {
    "normal": Strategy(
        "normal order",
        redexes.outermost_first,
        "Normal order takes the leftmost of the outermost redexes, even under a λ.",
        "A normal form,",
        "A normal form has no redex anywhere, not even under a λ.",
    ),
    "name": Strategy(
        "call by name",
        redexes.needed_first,
        "Call by name takes the outermost redex that is needed, and none under a λ or in an argument.",
        "A weak head normal form,",
        "A weak head normal form is finished on the outside: call by name leaves its parts until they are needed.",
    ),
}

_WITHOUT_VALUES = {
    "beta": (
        "(λx:A. e) a ⟶ e[x := a]",
        "The argument replaces the parameter in the body, whether or not it is a value.",
    ),
    "letBeta": ("let x = a in e ⟶ e[x := a]", "The bound term replaces the name in the body, as it stands."),
    "fstPair": ("(a, b).1 ⟶ a", "Take the first part of a pair, as it stands."),
    "sndPair": ("(a, b).2 ⟶ b", "Take the second part of a pair, as it stands."),
    "caseInl": ("case inl@B(a) of inl x => l | inr y => r ⟶ l[x := a]", ""),
    "caseInr": ("case inr@A(a) of inl x => l | inr y => r ⟶ r[y := a]", ""),
    "valBelief": ("val(belief(a, c, j)) ⟶ a", ""),
    "fixUnroll": ("fix(λf:A. e) a ⟶ e[f := fix(λf:A. e)] a", ""),
    "matchCons": ("match a :: b with [] => n | x :: r => e ⟶ e[x := a, r := b]", ""),
}
"""The formulas of the rules that no longer wait for values, and their explanations where those change too."""


def under(semantics: Semantics, strategy: str) -> TermLanguage:
    if strategy == OWN:
        return TermLanguage(semantics)
    if strategy not in STRATEGIES:
        choices = [OWN, *STRATEGIES]
        hint = did_you_mean(strategy, choices) or f"the choices are {listed(choices, 'and')}"
        raise ClairError(f"there is no strategy called `{clipped(strategy)}`", hint=hint)
    return OtherOrder(semantics, STRATEGIES[strategy])


class _StrategyRun(ReferenceRun):
    def __init__(self, term: Term, arms: Arms, fuel: int, walk: Walk) -> None:
        super().__init__(term, arms, fuel)
        self._walk = walk

    def _reductions(self) -> Iterator[str]:
        while True:
            term = self.term()
            steps = (redexes.step_at(term, place, self.arms) for place in self._walk(term, self.arms))
            if (taken := next(filter(None, steps), None)) is None:
                return
            self.latest = taken
            yield taken.rule

    def _is_final(self, term: Term) -> bool:
        parts = (place.term for place in self._walk(term, self.arms))
        return not any(
            redexes.is_redex(part, self.arms) or redexes.unusable_operands(part, self.arms) for part in parts
        )


class OtherOrder(TermLanguage):
    """The terms of a semantics, reduced under another strategy."""

    def __init__(self, semantics: Semantics, strategy: Strategy) -> None:
        super().__init__(semantics)
        self._strategy = strategy
        self.rules = _rules_for(semantics)
        wording = self.traits.wording._replace(
            finished=self._strategy.result,
            unfinished="with a redex still left",
            at_the_end=self._strategy.meaning_of_result,
            about_rules="computation rules do the work (v and w are values, j and k justifications, e any term)",
            derivation="",
        )
        self.traits = self.traits._replace(wording=wording)

    @cached_property
    def teaching(self) -> Teachable:
        return _OtherOrderTeaching(self, self._strategy)

    def start(self, term: Term, fuel: int, engine: str | None = None, *, detailed: bool = False) -> ReferenceRun:
        return _StrategyRun(term, self.semantics.arms, fuel, self._strategy.walk)

    def in_world(self, world: World) -> "OtherOrder":
        return OtherOrder(super().in_world(world).semantics, self._strategy)

    def repeatable(self, program: Program, fuel: int) -> Program:
        self._refuse_to_be_recorded()

    def encode(self, term: Term) -> Json:
        self._refuse_to_be_recorded()

    def _refuse_to_be_recorded(self) -> NoReturn:
        message = f"a trace holds only the steps of the {self.name} semantics, and this is {self._strategy.title}"
        raise ClairError(message, hint=f"`:strategy {OWN}` returns to them")


class _OtherOrderTeaching(TermTeaching):
    language: OtherOrder

    def __init__(self, language: OtherOrder, strategy: Strategy) -> None:
        super().__init__(language)
        self._strategy = strategy
        self.caveat = f"{strategy.title}, which is not stepFn"

    def judge(self, before: Term, read_guess: Callable[[], Term]) -> Mistake | None:
        """The grader's kinds of mistake are about `stepFn`, so this tells only a wrong redex from the rest."""
        guess, right = read_guess(), next_step(self.language, before)
        if not isinstance(right, Result) and agree(guess, right.term):
            return None
        choices, _ = redexes.choices(before, self.semantics.arms)
        if any(step and agree(step.term, guess) for _, step in choices):
            return Mistake("that reduces another redex", "")
        return Mistake("no one step gives that term", "")

    def period(self, term: Term, most: int, effort: int) -> int | None:
        return steps_by(lambda fuel: self.language.start(term, fuel), term, term, most, effort)

    def beliefs(self, term: Term, steps: int) -> list[Json]:
        return []  # the graph is recorded from the semantics' own steps

    def obstacle(self, term: Term) -> Obstacle:
        arms = self.semantics.arms
        places = self._strategy.walk(term, arms)
        place = next((place for place in places if redexes.unusable_operands(place.term, arms)), Place(term))
        rules = [
            rule
            for rule in _rules_for(self.semantics).values()
            if rule.constructor is type(place.term) and not rule.is_context
        ]
        found = " and ".join(str(operand.value_noun) for operand in redexes.unusable_operands(place.term, arms))
        reason = f"{listed(rule.name for rule in rules)} cannot use {found}" if found else "no rule applies"
        # A part that uses a variable from around it cannot be shown alone.
        return Obstacle(reason, place.path, None if place.term.reach else place.term, place.term.origin)

    def derivation(self, before: Term, step: Step | None, view: View) -> str:
        narrator = Narrator(self.language, view)
        if step is None:
            obstacle = self.obstacle(before)
            stuck = narrator.wrapped(f"stuck at the marked part: {obstacle.reason}")
            return f"{narrator.term(before, obstacle.focus)}\n{stuck}"
        terms = narrator.aside("   ", before, step.path), narrator.aside("  ⟶", step.term, step.path)
        return "\n".join(
            [narrator.prose(self._strategy.choice, ""), narrator.rule("by", self.language.rules[step.rule]), *terms]
        )


def any_order(semantics: Semantics) -> OtherOrder:
    """The language in which to describe a step whose redex the user picked."""
    choice = "You picked this redex. In the full calculus, any redex may be reduced."
    return OtherOrder(semantics, STRATEGIES["normal"]._replace(title="an order of your choice", choice=choice))


def _rules_for(semantics: Semantics) -> dict[str, Rule]:
    rules = dict(semantics.rules)
    for name, (formula, explanation) in _WITHOUT_VALUES.items():
        if name in rules:
            rules[name] = evolve(rules[name], formula=formula, explanation=explanation or rules[name].explanation)
    return rules | by_name(
        context_rule(redexes.UNDER_LAMBDA, Lam, "λx:A. □", "The step happens in the body of a function."),
        context_rule(redexes.ELSEWHERE, Term, "…□…", "The step happens in a branch, body or payload."),
    )
