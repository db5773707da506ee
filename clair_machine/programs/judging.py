"""Judges one step written by hand, and names the mistake in it. `:guess` and `clair grade` both ask here."""

from collections.abc import Iterator
from enum import StrEnum
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from clair_machine.base.errors import ClairError, RunError, clipped
from clair_machine.base.numbers import brief_text
from clair_machine.calculus.arms import Step
from clair_machine.calculus.justifications import Justification
from clair_machine.calculus.nodes import distinct, leaves
from clair_machine.calculus.omitted import agree, omits_types, with_types_of, without_types
from clair_machine.calculus.rules import ODDITIES
from clair_machine.calculus.step import step
from clair_machine.calculus.substitution import subst0
from clair_machine.calculus.terms import Belief, Case, Inl, Inr, Lam, Path, Term, Var, along, replaced_at, set_is_value
from clair_machine.programs.bindings import substitution_in
from clair_machine.programs.differences import smallest_difference
from clair_machine.programs.lookahead import steps_between
from clair_machine.programs.semantics import Semantics
from clair_machine.seam.teachable import Mistake
from clair_machine.syntax.syntax_errors import UnknownNameError

_MOST_SKIPPED, _EFFORT, _FUEL_TO_A_VALUE = 1000, 300_000, 100_000
_MOST_STEPS_ASIDE = 20
_LEVELS_TRIED = 30
_MOST_DIFFERENCES = 1000
_ROUNDING = Fraction(1, 100)


class Kind(StrEnum):
    WRONG_REDEX = "wrong-redex"
    SKIPPED_STEP = "skipped-step"
    CAPTURE = "capture"
    WRONG_INDEX = "wrong-index"
    WRONG_SUBSTITUTION = "wrong-substitution"
    WRONG_ARITHMETIC = "wrong-arithmetic"
    WRONG_JUSTIFICATION = "wrong-justification"
    WRONG_RESULT = "wrong-result"
    INSIDE_LAMBDA = "inside-lambda"
    INSIDE_BELIEF = "inside-belief"
    INSIDE_INJECTION = "inside-injection"
    MISCOPIED = "miscopied"
    NO_CHANGE = "no-change"
    PAST_THE_END = "past-the-end"
    STOPPED_EARLY = "stopped-early"
    NOT_REACHED = "not-reached"
    WRONG_RULE = "wrong-rule"
    WRONG_ENDING = "wrong-ending"
    WRONG_PROGRAM = "wrong-program"
    UNREADABLE = "unreadable"


class _Difference(NamedTuple):
    right: Term
    written: Term
    binders: int


def judge(before: Term, written: Term, semantics: Semantics) -> Mistake | None:
    """What is wrong with `written` as the term after `before`, if anything. A type left out matches any."""
    right = semantics.step(before)
    if right and agree(right.term, written):
        return None
    if omits_types(before) or omits_types(written):
        if right and agree(without_types(right.term), written):  # only a type is wrong
            return _misapplied(right, with_types_of(right.term, written), semantics)
        before, written = without_types(before), without_types(written)  # so that `==` passes over them
        right = semantics.step(before)
    if right is None:
        return _reduced_elsewhere(before, written, semantics) or _past_the_end(before, semantics)
    if written == before:
        return Mistake(Kind.NO_CHANGE, "This is the same term again. Renaming a bound variable is no step.")
    return (
        _skipped(right, written, semantics)
        or _reduced_elsewhere(before, written, semantics)
        or _reduced_more(right, written, semantics)
        or _misapplied(right, written, semantics)
    )


def place_of_difference(right: Term, written: Term) -> Path:
    """The path to the smallest subterm that holds all that differs, apart from types that were left out."""
    return smallest_difference(right, with_types_of(right, written))[0]


def left_over(before: Term, error: ClairError) -> Mistake | None:
    """The mistake, if the step after `before` could not be read since it has a variable that has lost its binder."""
    if not isinstance(error, UnknownNameError):
        return None
    binders = (term for term in distinct(before) if isinstance(term, Term) and term.origin and any(term.binders))
    if not any(error.name in binder.origin.names for binder in binders if binder.origin):
        return None
    name = clipped(error.name)
    explanation = f"`{name}` is left without its binder. When a binder goes, a value replaces every use of it."
    return Mistake(Kind.WRONG_SUBSTITUTION, explanation)


def _past_the_end(before: Term, semantics: Semantics) -> Mistake:
    if before.is_value:
        return Mistake(Kind.PAST_THE_END, "The term before is a value, so the reduction is over.")
    try:
        step(before, semantics.arms)
    except RunError as error:
        return Mistake(Kind.PAST_THE_END, f"The term before ends in the error {error.cause}: {error.message}.")
    return Mistake(Kind.PAST_THE_END, f"The term before is stuck: {semantics.obstacle(before).reason}.")


def _skipped(right: Step, written: Term, semantics: Semantics) -> Mistake | None:
    more = steps_between(right.term, written, semantics, _MOST_SKIPPED, _EFFORT)
    if more is None and written.is_value:
        result = semantics.start(right.term, _FUEL_TO_A_VALUE).finish()
        more = result.steps if result.term == written else None
    if more is None:
        return None
    return Mistake(Kind.SKIPPED_STEP, f"This term does come, but {more + 1:,} steps on. Reduce one redex at a time.")


def _reduced_elsewhere(before: Term, written: Term, semantics: Semantics) -> Mistake | None:
    """The mistake, if `written` comes from reducing a subterm whose turn it is not."""
    if before == written:
        return None
    path = smallest_difference(before, written)[0]  # whatever was reduced holds all that differs
    old, new = along(before, path), along(written, path)
    for depth in range(len(path), max(len(path) - _LEVELS_TRIED, -1), -1):
        barrier = _barrier(old[:depth], path, semantics)
        if _contracted_regardless(old[depth], semantics) == new[depth]:
            return barrier or _out_of_turn(old[depth], semantics)
        if barrier and steps_between(old[depth], new[depth], semantics, _MOST_STEPS_ASIDE, _EFFORT // _LEVELS_TRIED):
            return barrier
    return None


def _contracted_regardless(redex: Term, semantics: Semantics) -> Term | None:
    """What the rule for `redex` would give if it did not wait for its operands to be values."""
    if (arm := semantics.arms.get(type(redex))) is None:
        return None
    for position, operand in enumerate(arm.operands(redex)):
        if not operand.is_value:
            pretender = operand.with_subterms(operand.subterms())
            set_is_value(pretender, True)
            redex = redex.with_subterm(position, pretender)
    try:
        contraction = arm.contract(redex)
    except ClairError:
        return None
    return contraction[1] if contraction else None


def _barrier(ancestors: list[Term], path: Path, semantics: Semantics) -> Mistake | None:
    """Why no step may happen beneath these terms, if one of them forbids it."""
    waiting = None
    for parent, position in zip(ancestors, path, strict=False):
        arm = semantics.arms.get(type(parent))
        if isinstance(parent, Lam):
            explanation = "This reduces inside a λ. A function is a value: its body waits until it is applied."
            return Mistake(Kind.INSIDE_LAMBDA, explanation)
        if arm is None and isinstance(parent, Belief | Inl | Inr):
            kind = Kind.INSIDE_BELIEF if isinstance(parent, Belief) else Kind.INSIDE_INJECTION
            return Mistake(kind, f"This reduces the payload of {parent.value_noun}, but {ODDITIES[1]} (oddity 1).")
        if arm is None or position >= len(arm.operands(parent)):
            explanation = "This reduces inside a body or a branch, which waits until the term around it is reduced."
            waiting = Mistake(Kind.WRONG_REDEX, explanation)
    return waiting


def _out_of_turn(redex: Term, semantics: Semantics) -> Mistake:
    if all(operand.is_value for operand in semantics.arms[type(redex)].operands(redex)):
        return Mistake(Kind.WRONG_REDEX, "This reduces a redex, but not the next one: operands go from left to right.")
    return Mistake(Kind.WRONG_REDEX, "This applies a rule too early: it fires only once its operands are values.")


def _reduced_more(right: Step, written: Term, semantics: Semantics) -> Mistake | None:
    """The right step, and something else with it."""
    extra = _reduced_elsewhere(right.term, written, semantics)
    if extra is None:
        return None
    if extra.kind is Kind.WRONG_REDEX:
        return Mistake(Kind.SKIPPED_STEP, "This takes the right step and another with it. Reduce one redex at a time.")
    return Mistake(extra.kind, f"The step is right, but more was done. {extra.explanation}")


def _misapplied(right: Step, written: Term, semantics: Semantics) -> Mistake:
    differences = list(islice(_differences(right.term, written), _MOST_DIFFERENCES))
    if all(isinstance(side, Var) for difference in differences for side in difference[:2]):
        return _rebound(differences)
    path = smallest_difference(right.term, written)[0]
    if path[: len(right.path)] != right.path:
        return Mistake(Kind.MISCOPIED, "Something outside the redex has changed. The rest of the term stays as it is.")
    has_arithmetic = semantics.rules[right.rule].arithmetic(right.redex, right.result)
    if has_arithmetic and (mistake := _miscalculated(differences[0], right)):
        return mistake
    if substitution := substitution_in(right):
        if isinstance(right.redex, Case) and written in _by_each_branch(right, right.redex):
            return Mistake(Kind.WRONG_RESULT, "This takes the wrong branch: inl leads to the first, inr to the second.")
        if all(isinstance(ours, Var) and theirs in substitution.values for ours, theirs, _ in differences):
            explanation = "A variable was replaced that belongs to another binder. An inner binder hides an outer one."
            return Mistake(Kind.CAPTURE, explanation)
        explanation = f"{right.rule} puts the value in for every use of its variable, and changes nothing else."
        return Mistake(Kind.WRONG_SUBSTITUTION, f"The substitution is wrong: {explanation}")
    if all(_only_justifications_differ(ours, theirs) for ours, theirs, _ in differences):
        return Mistake(Kind.WRONG_JUSTIFICATION, f"Only the justification is not what {right.rule} gives.")
    return Mistake(Kind.WRONG_RESULT, f"This is not what {right.rule} gives: {semantics.rules[right.rule].formula}")


def _by_each_branch(right: Step, case: Case) -> list[Term]:
    results = (subst0(branch, *case.scrutinee.subterms()) for branch in (case.left, case.right))
    return [replaced_at(right.term, right.path, result) for result in results]


def _rebound(differences: list[_Difference]) -> Mistake:
    if any(theirs.reach <= binders for _, theirs, binders in differences):
        explanation = "A variable is captured: it now refers to a binder that is not its own. Rename that binder, "
        return Mistake(Kind.CAPTURE, explanation + "or raise a free index by one for each binder it moves under.")
    explanation = "An index is wrong. A free one rises by one for each binder it moves under, "
    return Mistake(Kind.WRONG_INDEX, explanation + "and drops by one when a binder around it goes.")


def _miscalculated(difference: _Difference, right: Step) -> Mistake | None:
    ours, theirs, _ = difference
    if not (right.result.subterms() or theirs.subterms()) or (_numbers(ours) and type(ours) is type(theirs)):
        wrong = [pair for pair in zip(_numbers(ours), _numbers(theirs), strict=False) if pair[0] != pair[1]]
        if wrong and abs(wrong[0][0] - wrong[0][1]) < _ROUNDING:
            advice = "confidences are exact, so do not round; a fraction such as 2/3 is fine"
            return Mistake(Kind.WRONG_ARITHMETIC, f"{brief_text(wrong[0][1])} is close, but {advice}.")
        if wrong or not right.result.subterms():
            return Mistake(Kind.WRONG_ARITHMETIC, f"The redex is the right one, but {right.rule} is miscalculated.")
    return None


def _numbers(term: Term) -> list[Fraction]:
    return [leaf for leaf in leaves(term) if isinstance(leaf, Fraction)]


def _only_justifications_differ(ours: Term, theirs: Term) -> bool:
    labels = zip(ours.labels(), theirs.labels(), strict=False)
    return (
        type(ours) is type(theirs)
        and len(ours.subterms()) == len(theirs.subterms())
        and all(isinstance(left, Justification) or left == right for left, right in labels)
    )


def _differences(right: Term, written: Term) -> Iterator[_Difference]:
    """The places where two terms differ in more than their subterms, outermost and leftmost first."""
    seen: set[tuple[int, int, int]] = set()
    pending = [_Difference(right, written, 0)]
    while pending:
        ours, theirs, binders = place = pending.pop()
        if ours is theirs or (key := (id(ours), id(theirs), binders)) in seen:
            continue
        seen.add(key)
        same_shape = type(ours) is type(theirs) and len(ours.subterms()) == len(theirs.subterms())
        if not same_shape or ours.labels() != theirs.labels():
            yield place
        if same_shape:
            inner = zip(ours.scoped(), theirs.subterms(), strict=True)
            pending += reversed([_Difference(left, other, binders + more) for (left, more), other in inner])
