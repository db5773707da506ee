"""Declares each added construct that is written as a call, whole: its fields, its signature, its rules and its arm."""

from collections.abc import Callable
from typing import Any, ClassVar

from clair_machine.base.errors import RunError, clipped
from clair_machine.base.numbers import brief_text, operand_text
from clair_machine.base.phrases import joined
from clair_machine.calculus.arms import Contraction
from clair_machine.calculus.conditions import Condition, conditions
from clair_machine.calculus.confidence import oplus
from clair_machine.calculus.methods import DECIDE
from clair_machine.calculus.nodes import constructor
from clair_machine.calculus.rules import Conclusion, Reads, confidence_of, worked_on_literals
from clair_machine.calculus.terms import LitBool, LitString, Term
from clair_machine.calculus.types import BOOL, STRING
from clair_machine.extended.call_declarations import CALLS as CALLS
from clair_machine.extended.call_declarations import A, Call, T, belief_in, computation
from clair_machine.extended.justifications import Choice, provenance_text
from clair_machine.extended.terms import AnyBelief, LitConf, Nil
from clair_machine.extended.types import CONF, ListType
from clair_machine.extended.values import belief_at, level_of, list_of, peers, unlisted
from clair_machine.extended.world import World


@constructor("")
class OnConfidences(Call):
    """A call that computes a confidence from two. Its rule and its arm follow from four attributes."""

    left: Term
    right: Term
    takes, gives = (CONF, CONF), CONF

    operation: ClassVar[Callable[..., Any]]
    result: ClassVar[str]
    """The right side of its rule, for the operands `a` and `b`."""
    explanation: ClassVar[str]
    arithmetic: ClassVar[str | None] = None
    """The calculation that a step shows, over the operands `{0}` and `{1}`."""

    @classmethod
    def declared(cls) -> None:
        if cls.tag:
            name, formula = f"{cls.tag}Confs", f"{cls.tag}(a, b) ⟶ {cls.result}"
            shown = {"arithmetic": worked_on_literals(cls.arithmetic)} if cls.arithmetic else {}
            cls.rules = (computation(name, formula, cls.explanation, "two confidences", reads=Reads.NOTHING, **shown),)
        super().declared()

    @classmethod
    def fire(cls, a: Term, b: Term) -> Contraction:
        if isinstance(a, LitConf) and isinstance(b, LitConf):
            return cls.rules[0].name, LitConf(cls.operation(a.value, b.value))
        return None


@constructor("oplus")
class Oplus(OnConfidences):
    operation = oplus
    result, explanation = "a + b − a × b", "Combine as independent evidence."
    arithmetic = "{0} + {1} − {0} × {1}"


@constructor("min")
class Min(OnConfidences):
    operation = min
    result, explanation = "a or b", "Take the lower confidence."


@constructor("prov")
class Prov(Call):
    operand: Term
    takes, gives = (belief_in(A),), STRING
    rules = (
        computation(
            "provBelief",
            "prov(belief(v, c, j)) ⟶ the text of its provenance",
            "Say where a belief came from, as a string.",
            "a belief",
            reads=Reads.JUSTIFICATION,
        ),
    )

    @staticmethod
    def fire(b: Term) -> Contraction:
        return ("provBelief", LitString(provenance_text(b.justification))) if isinstance(b, AnyBelief) else None


@constructor("inv")
class Inv(Call):
    operand: Term
    takes, gives = (belief_in(A),), ListType(STRING)
    weight = 2  # a list of strings is seldom wanted
    rules = (
        computation(
            "invBelief",
            "inv(belief(v, c, j)) ⟶ the texts of its conditions",
            "List the conditions, its own and inherited, on which it lapses.",
            "a belief",
            reads=Reads.JUSTIFICATION,
        ),
    )

    @staticmethod
    def fire(b: Term) -> Contraction:
        if isinstance(b, AnyBelief):
            return "invBelief", list_of([LitString(condition.text()) for condition in conditions(b.justification)])
        return None


def _failed(b: AnyBelief, world: World) -> list[Condition]:
    return [condition for condition in conditions(b.justification) if condition.has_failed(world, b.confidence)]


@constructor("valid")
class Valid(Call):
    operand: Term
    takes, gives = (belief_in(A),), BOOL
    sees_world = True
    rules = (
        computation(
            "validBelief",
            "valid(belief(v, c, j)) ⟶ true or false",
            "True if the world fails none of the belief's conditions.",
            "a belief",
            reads=Reads.CONFIDENCE,
        ),
    )

    @staticmethod
    def fire(world: World, b: Term) -> Contraction:
        return ("validBelief", LitBool(not _failed(b, world))) if isinstance(b, AnyBelief) else None


@constructor("use")
class Use(Call):
    operand: Term
    takes, gives = (belief_in(A),), A
    sees_world = True
    rules = (
        computation(
            "useBelief",
            "use(belief(v, c, j)) ⟶ v",
            "Take the payload of a valid belief. One that has lapsed is the error invalidated.",
            "a belief",
            reads=Reads.CONFIDENCE | Reads.PAYLOAD,
        ),
    )

    @staticmethod
    def fire(world: World, b: Term) -> Contraction:
        if isinstance(b, AnyBelief) and (failed := _failed(b, world)):
            causes = clipped(", ".join(condition.text() for condition in failed), 200)
            raise RunError("invalidated", f"this belief has lapsed: {causes}")
        return ("useBelief", b.payload) if isinstance(b, AnyBelief) else None


def _highest(redex: Term, result: Term) -> str:
    options = [operand_text(confidence_of(option)) for option in unlisted(redex.subterms()[1])[0]]
    return f"max({joined(options)}) = {brief_text(confidence_of(result))}"


@constructor("decide")
class Decide(Call):
    question: Term
    options: Term
    takes, gives = (STRING, ListType(T)), T
    rules = (
        computation(
            "decideOptions",
            "decide(q, [b₁, …, bₙ]) ⟶ belief(vᵢ, cᵢ, choice(q, jᵢ, [the other justifications]))",
            "The most confident option wins, the first on a tie. An empty list is the error no-options.",
            "a string and a list of beliefs of one level",
            reads=Reads.CONFIDENCE,
            arithmetic=_highest,
            concludes=lambda question, options: Conclusion(DECIDE, unlisted(options)[0], label=question.value),
        ),
    )

    @staticmethod
    def fire(question: Term, options: Term) -> Contraction:
        items, end = unlisted(options)
        if not (isinstance(question, LitString) and isinstance(end, Nil)):
            return None
        if not items:
            raise RunError("no-options", "the list of options is empty")
        if beliefs := peers(*items):
            best = beliefs.pop(max(range(len(beliefs)), key=lambda at: beliefs[at].confidence))
            reason = Choice(question.value, best.justification, tuple(b.justification for b in beliefs))
            return "decideOptions", belief_at(level_of(best), best.payload, best.confidence, reason)
        return None
