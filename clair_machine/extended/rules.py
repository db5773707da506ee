"""The names, formulas and explanations of the rules that are added or mended, and what they do with beliefs."""

from collections.abc import Iterator

from attrs import evolve

from clair_machine.base.numbers import brief_text
from clair_machine.calculus import rules as lean
from clair_machine.calculus import terms as t
from clair_machine.calculus.justifications import sources
from clair_machine.calculus.methods import AGGREGATE, DERIVE, INTROSPECT
from clair_machine.calculus.rules import (
    Conclusion,
    Reads,
    Rule,
    by_name,
    confidence_of,
    context_rule,
    inside,
    left_and_right,
    worked,
    worked_on_literals,
)
from clair_machine.calculus.terms import Term
from clair_machine.extended import terms as x
from clair_machine.extended.calls import CALLS
from clair_machine.extended.values import peers

_PEERS = "beliefs of one level"
_NUMBERS, _CONFIDENCES = "two numbers", "two confidences"
_ORDERED = "two numbers, two confidences or two strings"
_DATA = "two values of one kind that hold no function"


def _operator(constructor: type[x.Binary], *computations: Rule) -> Iterator[Rule]:
    yield from computations
    yield from left_and_right(constructor, f"{{}} {constructor.symbol} {{}}", "the left operand", "the right operand")


def _numbers(constructor: type[x.Binary], sign: str, result: str, explanation: str) -> Rule:
    formula = f"m {constructor.symbol} n ⟶ {result}"
    return Rule(f"{constructor.tag}Numbers", constructor, formula, explanation, _NUMBERS, worked_on_literals(sign))


def _comparison(constructor: type[x.Binary], relation: str, needs: str, reads: Reads = Reads.TEXT) -> Iterator[Rule]:
    formula = f"v {constructor.symbol} w ⟶ true or false"
    rule = Rule(f"{constructor.tag}Values", constructor, formula, f"True if {relation}.", needs, reads=reads)
    return _operator(constructor, rule)


def _combination(redex: Term, result: Term) -> str:
    assert isinstance(redex, x.Combination)
    beliefs = peers(*redex.premises)
    working = redex.method.working([b.confidence for b in beliefs], (sources(b.justification) for b in beliefs))
    return f"{working} = {brief_text(confidence_of(result))}"


def _in_turn(constructor: type[Term], shape: str) -> Rule:
    return context_rule(f"{constructor.tag}Ctx", constructor, shape, "The operands are reduced from left to right.")


def _payload_first(constructor: type[Term], shape: str) -> Rule:
    return context_rule(f"{constructor.tag}Ctx", constructor, shape, "The payload is reduced where it stands.")


ADDED = by_name(
    _payload_first(t.Inl, "inl@B(□)"),
    _payload_first(t.Inr, "inr@A(□)"),
    _payload_first(t.Belief, "belief(□, c, j)"),
    _payload_first(x.MetaBelief, "metaBelief(□, n, c, j)"),
    Rule(
        "introspectBelief",
        t.Introspect,
        'introspect(b) ⟶ metaBelief(b, n + 1, c × c, rule("introspect", [j]))',
        "A belief about a belief of level n stands one level higher, and its confidence is squared.",
        "a belief",
        worked("{a} × {a}"),
        concludes=lambda belief: Conclusion(INTROSPECT, [belief]),
    ),
    *_operator(x.Add, _numbers(x.Add, "{} + {}", "their sum", "Add two integers.")),
    *_operator(x.Sub, _numbers(x.Sub, "{} − {}", "their difference", "Subtract; the result may be negative.")),
    *_operator(
        x.Mul,
        _numbers(x.Mul, "{} × {}", "their product", "Multiply two integers."),
        Rule(
            "mulConfs", x.Mul, "a * b ⟶ a × b", "Multiply two confidences.", _CONFIDENCES, worked_on_literals("{} × {}")
        ),
    ),
    *_operator(
        x.Div, _numbers(x.Div, "⌊{} / {}⌋", "⌊m / n⌋", "Divide and round down. 0 is the error division-by-zero.")
    ),
    *_operator(
        x.Mod,
        _numbers(x.Mod, "{} mod {}", "m − n × ⌊m / n⌋", "The remainder has the divisor's sign. 0 is division-by-zero."),
    ),
    Rule("negNumber", x.Neg, "-(n) ⟶ its opposite", "Change an integer's sign.", "a number"),
    context_rule("negCtx", x.Neg, "-□", "The operand of minus is reduced first."),
    *_comparison(x.Eq, "the two values are the same data", _DATA, Reads.TEXT | Reads.WHOLE_VALUES),
    *_comparison(x.Ne, "the two values are different data", _DATA, Reads.TEXT | Reads.WHOLE_VALUES),
    *_comparison(x.Lt, "the left is less than the right", _ORDERED),
    *_comparison(x.Le, "the left is at most the right", _ORDERED),
    *_comparison(x.Gt, "the left is greater than the right", _ORDERED),
    *_comparison(x.Ge, "the left is at least the right", _ORDERED),
    Rule("andTrue", x.And, "true && e ⟶ e", "The left holds, so the right decides.", "a boolean"),
    Rule("andFalse", x.And, "false && e ⟶ false", "The left fails, so the right is never reduced.", "a boolean"),
    context_rule("andCtx", x.And, "□ && r", "The left is reduced first; the right waits."),
    Rule("orTrue", x.Or, "true || e ⟶ true", "The left holds, so the right is never reduced.", "a boolean"),
    Rule("orFalse", x.Or, "false || e ⟶ e", "The left fails, so the right decides.", "a boolean"),
    context_rule("orCtx", x.Or, "□ || r", "The left is reduced first; the right waits."),
    Rule("notBool", x.Not, "not p ⟶ true or false", "Turn a boolean into the other.", "a boolean"),
    context_rule("notCtx", x.Not, "not □", "The operand of not is reduced first."),
    Rule("ifTrue", x.If, "if true then a else b ⟶ a", "The condition holds: take the first branch.", "a boolean"),
    Rule("ifFalse", x.If, "if false then a else b ⟶ b", "The condition fails: take the second branch.", "a boolean"),
    context_rule("ifCtx", x.If, "(if □ then a else b)", "The condition is reduced first; the branches wait."),
    *_operator(x.Concat, Rule("concatStrings", x.Concat, "s ++ t ⟶ s then t", "Join two strings.", "two strings")),
    Rule(
        "fixUnroll",
        t.App,
        "fix(λf:A. e) v ⟶ e[f := fix(λf:A. e)] v",
        "A recursive function is called: it unrolls once, with itself in place of its name.",
        lean.RULES["beta"].needs,
    ),
    inside(x.Fix),
    *left_and_right(x.Cons, "{} :: {}", "the head", "the tail"),
    Rule(
        "matchNil",
        x.Match,
        "match [] with [] => a | x :: xs => b ⟶ a",
        "The list is empty: take the first branch.",
        "a list",
        reads=Reads.TEXT,
    ),
    Rule(
        "matchCons",
        x.Match,
        "match v :: w with [] => a | x :: xs => b ⟶ b[x := v, xs := w]",
        "The list has a head and a tail, which replace the second branch's variables.",
        "a list",
        reads=Reads.TEXT,
    ),
    context_rule("matchCtx", x.Match, "match □ with …", "The list is reduced first; the branches wait."),
    Rule(
        "beliefConf",
        x.BeliefOf,
        "belief(v, (c), j) ⟶ belief(v, c, j)",
        "The computed confidence becomes the belief's own.",
        "a value and a confidence",
        states_belief=True,
    ),
    *left_and_right(x.BeliefOf, "belief({}, {}, j)", "the payload", "the confidence"),
    Rule(
        "deriveUsing",
        x.DeriveAll,
        'derive(b₁, …, bₙ) using m ⟶ belief(((v₁, …), vₙ), m(c₁, …, cₙ), rule("derive", [j₁, …, jₙ]))',
        "The payloads are paired from the left, and the method combines the confidences.",
        _PEERS,
        _combination,
        concludes=lambda method, *premises: Conclusion(DERIVE, premises, method),
    ),
    _in_turn(x.DeriveAll, "derive(v, …, □, …)"),
    Rule(
        "deriveByRule",
        x.DeriveBy,
        "derive(b₁, …, bₙ) using m by name f ⟶ belief(f v₁ … vₙ, m(c₁, …, cₙ), rule(name, [j₁, …, jₙ]))",
        "The named rule's function is applied to the premises' payloads.",
        f"{_PEERS} and a function",
        _combination,
        reads=Reads.PAYLOAD,
        concludes=lambda method, name, *operands: Conclusion(DERIVE, operands[:-1], method, name),
    ),
    _in_turn(x.DeriveBy, "derive(v, …, □, …) by name f"),
    Rule(
        "aggregateUsing",
        x.AggregateAll,
        "aggregate(b₁, …, bₙ) using m ⟶ belief(v₁, m(c₁, …, cₙ), agg([j₁, …, jₙ]))",
        "The method combines the evidence for one claim. Different data is the error different-claims.",
        _PEERS,
        _combination,
        reads=Reads.TEXT,
        concludes=lambda method, *premises: Conclusion(AGGREGATE, premises, method),
    ),
    _in_turn(x.AggregateAll, "aggregate(v, …, □, …)"),
    *(rule for call in CALLS for rule in (*call.rules, *call.context_rules())),
)

MENDED = by_name(
    evolve(
        lean.RULES["confBelief"],
        formula="conf(belief(v, c, j)) ⟶ c",
        explanation="Take a belief's confidence, as a number of type Conf.",
        reads=Reads.CONFIDENCE,
    ),
    evolve(
        lean.RULES["aggregateBeliefs"],
        formula="aggregate(belief(v, a, j), belief(w, b, k)) ⟶ belief(v, a + b − a × b, agg([j, k]))",
        explanation="Independent evidence for one claim adds up. Different data is the error different-claims.",
        reads=Reads.TEXT,
    ),
)

RULES = {
    name: evolve(rule, needs=f"two {_PEERS}") if rule.needs == "two beliefs" else rule
    for name, rule in (lean.RULES | MENDED | ADDED).items()
    if name != "introspectValue"
}
