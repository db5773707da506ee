"""Each rule's name, formula and explanation, and what it does with beliefs. Every tool takes these from here."""

from collections.abc import Callable, Sequence
from enum import Flag, auto
from fractions import Fraction
from typing import NamedTuple

from attrs import frozen

from clair_machine.base.numbers import brief_text, operand_text
from clair_machine.calculus import terms as t
from clair_machine.calculus.methods import AGGREGATE, DERIVE, REBUT, UNDERCUT, Independent, Method, Multiplicative
from clair_machine.calculus.terms import Term


class Conclusion(NamedTuple):
    """How one step made a belief from other beliefs. It becomes a node of the belief graph."""

    operation: str
    """One of the six names above. Several rules may perform the same operation."""
    premises: Sequence[Term]
    method: Method | None = None
    label: str | None = None
    """The name after `by`, or the question of a decision."""


class Reads(Flag):
    """What a rule inspects in its operands. It tells whether other evidence could change the steps of a run."""

    NOTHING = 0
    BELIEF = auto()
    """Only that the operand is a belief."""
    PAYLOAD = auto()
    CONFIDENCE = auto()
    JUSTIFICATION = auto()
    """It turns a justification, or a part of one, into a string or a list."""
    TEXT = auto()
    """The contents of strings or lists."""
    WHOLE_VALUES = auto()
    """Every part of two values, with any beliefs inside them."""


@frozen
class Rule:
    name: str
    constructor: type[Term]
    """The constructor whose arm holds the rule."""
    formula: str
    explanation: str
    needs: str = ""
    """What a computation rule asks of its operands. It is empty for a context rule."""
    arithmetic: Callable[[Term, Term], str | None] = lambda _redex, _result: None
    """The sum that led from a redex to its result, such as `0.8 × (1 − 0.3) = 0.56`."""
    reads: Reads = Reads.NOTHING
    concludes: Callable[..., Conclusion] | None = None
    """Set if the rule makes a belief from other beliefs. It takes the same arguments as the rule's arm."""
    states_belief: bool = False
    """Whether the rule makes a belief that rests on no other, as a literal does."""

    @property
    def is_context(self) -> bool:
        return not self.needs


def confidence_of(belief: Term) -> Fraction:
    confidence: Fraction = belief.confidence  # type: ignore[attr-defined]
    return confidence


def worked(template: str) -> Callable[[Term, Term], str]:
    """The arithmetic of a rule on beliefs, from a template over their confidences `a` and `b`."""

    def arithmetic(redex: Term, result: Term) -> str:
        numbers = {name: operand_text(confidence_of(b)) for name, b in zip("ab", redex.subterms(), strict=False)}
        return f"{template.format(**numbers)} = {brief_text(confidence_of(result))}"

    return arithmetic


def worked_on_literals(template: str) -> Callable[[Term, Term], str]:
    """The arithmetic of a rule on literals, from a template over their values `{0}` and `{1}`."""

    def arithmetic(redex: Term, result: Term) -> str:
        *operands, outcome = [literal.value for literal in (*redex.subterms(), result)]  # type: ignore[attr-defined]
        return f"{template.format(*map(operand_text, operands))} = {brief_text(outcome)}"

    return arithmetic


def _rebuttal(redex: Term, result: Term) -> str:
    if sum(map(confidence_of, redex.subterms())) == 0:
        return "the confidences sum to 0, so neither side wins: 0.5"
    return worked("{a} / ({a} + {b})")(redex, result)


def context_rule(name: str, constructor: type[Term], shape: str, explanation: str) -> Rule:
    """Makes a context rule. `shape` is the term with `□` where the step happens."""
    formula = f"if e ⟶ e′ then {shape.replace('□', 'e')} ⟶ {shape.replace('□', 'e′')}"
    return Rule(name, constructor, formula, explanation)


def left_and_right(constructor: type[Term], shape: str, left: str, right: str) -> tuple[Rule, Rule]:
    """The two context rules of a binary constructor. `shape` has `{}` for each operand."""
    name = constructor.tag
    return (
        context_rule(f"{name}1", constructor, shape.format("□", "r"), f"The step happens in {left}."),
        context_rule(f"{name}2", constructor, shape.format("l", "□"), f"The step happens in {right}: {left} has none."),
    )


def inside(constructor: type[Term]) -> Rule:
    """The context rule of a constructor that is written like a call with one operand."""
    name = constructor.tag
    return context_rule(f"{name}Ctx", constructor, f"{name}(□)", f"The operand of {name} is reduced first.")


def by_name(*rules: Rule) -> dict[str, Rule]:
    return {rule.name: rule for rule in rules}


RULES = by_name(
    Rule(
        "beta",
        t.App,
        "(λx:A. e) v ⟶ e[x := v]",
        "A function meets a value: the value replaces the parameter in the body.",
        "a function and a value",
    ),
    *left_and_right(t.App, "{} {}", "the function", "the argument"),
    *left_and_right(t.Pair, "({}, {})", "the first part", "the second part"),
    Rule("fstPair", t.Fst, "(v, w).1 ⟶ v", "Take the first part of a pair of values.", "a pair"),
    context_rule("fstCtx", t.Fst, "□.1", "The pair is reduced before its first part is taken."),
    Rule("sndPair", t.Snd, "(v, w).2 ⟶ w", "Take the second part of a pair of values.", "a pair"),
    context_rule("sndCtx", t.Snd, "□.2", "The pair is reduced before its second part is taken."),
    Rule(
        "caseInl",
        t.Case,
        "case inl@B(v) of inl x => l | inr y => r ⟶ l[x := v]",
        "An inl chooses the first branch, and its payload replaces that branch's variable.",
        "an inl or an inr",
    ),
    Rule(
        "caseInr",
        t.Case,
        "case inr@A(v) of inl x => l | inr y => r ⟶ r[y := v]",
        "An inr chooses the second branch, and its payload replaces that branch's variable.",
        "an inl or an inr",
    ),
    context_rule("caseCtx", t.Case, "case □ of …", "The term that case looks at is reduced first; the branches wait."),
    Rule(
        "letBeta",
        t.Let,
        "let x = v in e ⟶ e[x := v]",
        "The bound term is a value: it replaces the name in the body.",
        "a value",
    ),
    context_rule("letCtx", t.Let, "let x = □ in b", "The bound term is reduced first; the body waits."),
    Rule(
        "valBelief",
        t.Val,
        "val(belief(v, c, j)) ⟶ v",
        "Take the payload out of a belief.",
        "a belief",
        reads=Reads.PAYLOAD,
    ),
    inside(t.Val),
    Rule(
        "confBelief",
        t.Conf,
        "conf(belief(v, c, j)) ⟶ belief(v, c, j)",
        "No term stands for a confidence, so conf gives back the whole belief.",
        "a belief",
        reads=Reads.BELIEF,
    ),
    inside(t.Conf),
    Rule(
        "justBelief",
        t.Just,
        "just(belief(v, c, j)) ⟶ the text of j",
        "Spell out a belief's justification as a string.",
        "a belief",
        reads=Reads.JUSTIFICATION,
    ),
    inside(t.Just),
    Rule(
        "deriveBeliefs",
        t.Derive,
        'derive(belief(v, a, j), belief(w, b, k)) ⟶ belief((v, w), a × b, rule("derive", [j, k]))',
        "A conclusion needs both premises, so their confidences multiply.",
        "two beliefs",
        worked("{a} × {b}"),
        concludes=lambda *premises: Conclusion(DERIVE, premises, Multiplicative()),
    ),
    *left_and_right(t.Derive, "derive({}, {})", "the first premise", "the second premise"),
    Rule(
        "aggregateBeliefs",
        t.Aggregate,
        "aggregate(belief(v, a, j), belief(e, b, k)) ⟶ belief(v, a + b − a × b, agg([j, k]))",
        "Independent evidence adds up: the claim fails only if both sources do. The second payload is dropped.",
        "two beliefs",
        worked("{a} + {b} − {a} × {b}"),
        concludes=lambda *premises: Conclusion(AGGREGATE, premises, Independent()),
    ),
    *left_and_right(t.Aggregate, "aggregate({}, {})", "the first belief", "the second belief"),
    Rule(
        "undercutBeliefs",
        t.Undercut,
        "undercut(belief(v, a, j), belief(w, b, k)) ⟶ belief(v, a × (1 − b), undercut_j(j, k))",
        "The attacker casts doubt on the evidence, which keeps only the share that the doubt leaves.",
        "two beliefs",
        worked("{a} × (1 − {b})"),
        concludes=lambda *premises: Conclusion(UNDERCUT, premises),
    ),
    *left_and_right(t.Undercut, "undercut({}, {})", "the target", "the attacker"),
    Rule(
        "rebutBeliefs",
        t.Rebut,
        "rebut(belief(v, a, j), belief(w, b, k)) ⟶ belief(v, a / (a + b), rebut_j(j, k))",
        "Evidence for and against compete: the claim gets its share of the total, or 1/2 if that is 0.",
        "two beliefs",
        _rebuttal,
        concludes=lambda *premises: Conclusion(REBUT, premises),
    ),
    *left_and_right(t.Rebut, "rebut({}, {})", "the target", "the attacker"),
    Rule(
        "introspectValue",
        t.Introspect,
        "introspect(v) ⟶ v",
        "At run time introspect changes nothing: its discount exists only in types.",
        "a value",
    ),
    inside(t.Introspect),
)

ODDITIES = {
    1: "nothing steps inside inl, inr or belief",
    2: "the right operand steps whenever the left cannot, even when the left is stuck",
    3: "aggregate drops its second payload without reading it",
    4: "confidences are not checked against [0, 1] at run time",
    5: "aggregating a belief with itself counts its source twice",
}
