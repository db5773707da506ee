"""The matcher gives what parsimonious gives, and needs no stack to do so."""

import gc
import re
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from random import Random

import parsimonious
import pytest
from parsimonious.expressions import Lookahead, OneOf, Quantifier, Regex, Sequence

from clair_machine import ClairError, parse, pretty
from clair_machine.base import grammars
from clair_machine.base.grammars import Grammar
from clair_machine.calculus.nodes import size
from clair_machine.programs.extended import EXTENDED
from clair_machine.programs.semantics import LEAN
from clair_machine.syntax.prefix_reader import LeanReader, SexprReader
from clair_machine.trace.reading import read_traces

READERS = [LEAN.reader, EXTENDED.reader, SexprReader, LeanReader]


class Failures:
    """Stands in for parsimonious's error, on which it sets `expr` and then `pos` for each failure."""

    def __init__(self):
        vars(self).update(expr=None, pos=-1, rules=set())

    def __setattr__(self, name, value):
        if name == "pos":
            vars(self)["rules"] = (self.rules if value == self.pos else set()) | {self.expr.name}
        vars(self)[name] = value


def shaped(node, is_part=False):
    if isinstance(node.expr, OneOf):
        return shaped(node.children[0])
    if isinstance(node.expr, Quantifier | Lookahead):
        items = None if isinstance(node.expr, Lookahead) else [shaped(child) for child in node.children]
        return items if is_part and not node.expr.name else (node.expr.name, node.start, node.end, (items,))
    parts = [shaped(child, True) for child in node.children] if isinstance(node.expr, Sequence) else []
    return node.expr.name, node.start, node.end, tuple(parts)


def agree(ours, theirs, text):
    failures = Failures()
    node = theirs["ending"].match_core(text, 0, defaultdict(dict), failures)
    assert ours.over(text)("ending", 0) == (None if node is None else shaped(node)), text
    if node is None:
        assert ours.failure("ending", text) == (failures.pos, failures.rules), text
    return node is not None


@pytest.mark.parametrize("long_text", [0, 10**9], ids=["re", "regex"])
@pytest.mark.parametrize(
    ("reader", "semantics", "syntax"),
    [
        (LEAN.reader, LEAN, "ml"),
        (EXTENDED.reader, EXTENDED, "ml"),
        (SexprReader, LEAN, "sexpr"),
        (LeanReader, LEAN, "lean"),
    ],
    ids=["ml", "extended", "sexpr", "lean"],
)
def test_valid_and_mutated_texts_match_as_in_parsimonious(reader, semantics, syntax, long_text, monkeypatch, root):
    monkeypatch.setattr(grammars, "_LONG_TEXT", long_text)
    definition, rng = reader.grammar_text(), Random(long_text)
    ours, theirs = Grammar(definition), parsimonious.Grammar(definition)
    pieces = [
        *"()[],.:|=<>-+*/\\\"#@'_ 0x²é\u0301\x1cλ→",
        "",
        "<|",
        "=>",
        *[f" {word} " for word in sorted(reader.words)],
    ]
    verdicts = []
    terms = [trace.header.term for trace in read_traces(root / "traces/vectors/rules.jsonl")]
    terms = rng.sample(terms, 25) + [semantics.sample(rng) or rng.choice(terms) for _ in range(6)]
    for term in terms:
        text = pretty(term, syntax, width=40, semantics=semantics.name)
        assert agree(ours, theirs, text)
        for _ in range(6):
            at = rng.randrange(len(text))
            verdicts.append(
                agree(ours, theirs, text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 1, 3, 999]) :])
            )
    assert 10 < sum(verdicts) < len(verdicts) - 100


def test_the_rest_of_parsimonious_notation():
    definition = r"""
        ending = item{1,3} !dash end
        item   = word / pair / bees / (dash dash)
        word   = ~r"a\w"
        dash   = ~r"-"
        pair   = &~r"a" (~r"a" ~r" "?)
        bees   = ~r"b"+
        end    = ~r"\Z"
    """
    ours, theirs = Grammar(definition), parsimonious.Grammar(definition)
    for length in range(5):
        for text in map("".join, product("ab- ", repeat=length)):
            node = theirs["ending"].match_core(text, 0, defaultdict(dict), Failures())
            assert ours.over(text)("ending", 0) == (None if node is None else shaped(node)), text


N = 2400
DEEP = {
    "brackets": "(" * N + "1" + ", 2)" * N,
    "types": "λx:" + "Belief<" * N + "Nat" + ">[1]" * N + ". x",
    "justifications": "belief(1, 1, " + "rebut_j(" * N + '"a"' + ', "b")' * N + ")",
    "cases": "case " * N + "1" + " of inl a => a | inr b => b" * N,
    "ifs": "#semantics extended\n" + "if " * N + "true" + " then 1 else 2" * N,
    "prefixes": "#semantics extended\n" + "not " * N + "fix " * N + "[" * N + "]" * N,
    "sexpr": "(fst " * N + "1" + ")" * N,
    "lean": "Expr.fst (" * N + "Expr.litUnit" + ")" * N,
}


@pytest.mark.parametrize("kind", DEEP)
def test_deep_text_is_read_near_the_end_of_a_threads_stack(kind, monkeypatch):
    def descend(frames):
        if frames:
            return descend(frames - 1)
        with pytest.raises(ClairError, match="expected"):
            parse(DEEP[kind][: len(DEEP[kind]) // 2] + "?")
        return parse(DEEP[kind])

    for module, name in [(sys, "setrecursionlimit"), (gc, "disable"), (gc, "set_threshold")]:
        monkeypatch.delattr(module, name)
    with ThreadPoolExecutor(1) as pool:
        term = pool.submit(descend, sys.getrecursionlimit() - 120).result()
    assert size(term) >= N


def test_an_error_inside_nested_lets_is_found_without_exponential_search():
    with pytest.raises(ClairError, match="expected a term, but found `\\?`"):
        parse("let a = 1 in let b = (" * 100 + "?")


@pytest.mark.parametrize("reader", READERS)
def test_no_grammar_has_literals_or_flags_or_repeats_an_empty_text(reader):
    rules = parsimonious.Grammar(reader.grammar_text()).values()
    members = [member for rule in rules for member in getattr(rule, "members", ())]
    for expression in [*rules, *members]:
        assert isinstance(expression, Regex | Sequence | OneOf | Quantifier | Lookahead), expression
        if isinstance(expression, Regex):
            assert expression.re.flags == Regex("").re.flags, expression
        if isinstance(expression, Quantifier):
            with pytest.raises(parsimonious.ParseError):
                expression.members[0].match("")


@pytest.mark.parametrize("long_text", [0, 10**9], ids=["re", "regex"])
@pytest.mark.parametrize("reader", READERS)
def test_no_token_is_wrongly_ruled_out_by_its_first_character(reader, long_text, monkeypatch):
    monkeypatch.setattr(grammars, "_LONG_TEXT", long_text)
    ours, matched = Grammar(reader.grammar_text()), 0
    for name, rule in parsimonious.Grammar(reader.grammar_text()).items():
        if not isinstance(rule, Regex):
            continue
        starts = {*rule.re.pattern, *re.findall(r"\w+", rule.re.pattern)}
        for text in map("".join, product("a ", starts, ["", *'a1 ("'])):
            expected = rule.re.match(text, 1)
            found = ours.over(text)(name, 1)
            assert (found and found.end) == (expected and expected.end()), (name, text)
            matched += bool(found)
    assert matched >= 100


@pytest.mark.parametrize("padding", [0, 6000], ids=["short", "long"])
def test_a_name_has_the_same_letters_in_a_text_of_any_length(padding):
    accented = "e\u0301"  # a letter to `regex`, and not to `re`
    assert parse(f"#free {accented}\n{accented}".ljust(padding)) == parse("#0")
    with pytest.raises(ClairError, match="expected"):
        parse("λx²:Nat. 1".ljust(padding))  # a letter to `re`, and not to `regex`


def test_texts_are_read_where_re_stands_in_for_regex():
    script = "import re, sys; sys.modules['regex'] = re; from clair_machine import parse, pretty; "
    script += "print(pretty(parse('let x = (1, 2) in fst x'), 'sexpr'))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "(let x (pair 1 2) (fst x))\n"
