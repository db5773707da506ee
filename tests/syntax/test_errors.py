import re
from random import Random

import pytest

from clair_machine import ClairError, parse, pretty
from clair_machine.extended.operators import UNRESERVED_CALLS
from clair_machine.programs.extended import EXTENDED
from clair_machine.trace.reading import read_traces


def error_of(text, **options):
    with pytest.raises(ClairError) as raised:
        parse(text, **options)
    return str(raised.value)


def test_an_error_has_its_place_its_line_a_caret_and_a_suggestion():
    assert error_of('let claim = 1 in\n\t("天", clam)') == (
        '<input>:2:8: unknown name `clam`\n   ("天", clam)\n          ^^^^\nhint: did you mean `claim`?'
    )


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("", "1:1", "there is no program here"),
        ("-- only a comment", "1:1", "there is no program here"),
        ("(λx:Nat. x", "1:11", "the `(` at line 1, column 1 is never closed"),
        ("λx )", "1:4", "a function is written `λx. body`"),
        ("case 1 of inl x -> 1 | inl y -> 2", "1:24", "this one must be for `inr`"),
        ("#free\n1", "1:1", "takes one or more names"),
        ("#free y y\n1", "1:9", "declared twice"),
        ("#free true\n1", "1:7", "reserved word"),
        ("#semantics extended\nf 1", "2:1", "bind it with"),
        ("λx:Nta. x", "1:4", "did you mean `Nat`?"),
        ("let x = 1 x", "1:12", "expected `in`"),
        ("let in = 1 in 2", "1:5", "reserved word"),
        ('beleif(1, 0.9, "a")', "1:12", "did you mean `belief`?"),
        ('belief(1, 0,9, "a")', "1:13", "decimal comma"),
        ("belief(1, 0.9, “a”)", "1:16", "typographic quotes"),
        ('belief(1, 0.9, "a”)', "1:16", "typographic quote"),
        ("belief(1, 0.9, a)", "1:16", "write it in double quotes"),
        ("belief(1, 90)", "1:11", "outside [0, 1]"),
        ("belief(1, -1/2)", "1:11", "--unchecked"),
        ("belief(1, 1/0)", "1:11", "divides by zero"),
        ("λb:Belief<Nat>[2]. b", "1:16", "outside [0, 1]"),
        ('"a\\qb"', "1:3", "is not an escape"),
        ('"\\ud800"', "1:1", "half of a surrogate pair"),
        ("1 /- open", "1:3", "never closed"),
        ("1 \x1b[31m", "1:3", "\\u001b"),
        ("(undercutt (belief 1 0.5) (belief 1 0.5))", "1:2", "did you mean `undercut`?"),
        ("(app (lam x Nat y) 1)", "1:17", "unknown name `y`"),
        ("(belief 25)", "1:1", "takes a term, a confidence and a justification"),
        ("Expr.ap (litNat 1)", "1:1", "did you mean `app`?"),
        ("app (lam .nat (var 0)) (litNat x)", "1:32", "expected a natural number"),
        ('{"app":[{"var":0},\n{"litNat":-1}]}', "2:11", "expected a natural number"),
        ('{"app":[{"var":0} {"var":1}]}', "1:19", "not valid JSON"),
        ('{"litNat":true}', "1:11", "found true"),
        ('{"belief":["litUnit",0.9,{"axiomJ":"a"}]}', "1:22", 'such as "9/10"'),
        ('{"lamda":[]}', "1:1", "did you mean `lam`?"),
        ('{"litString":"\\udc00"}', "1:14", "half of a surrogate pair"),
        ("#semantics extnded\n1", "1:1", "did you mean `extended`?"),
        ("#semantics extended\n[1, 2", "2:6", "`]`"),
        ("#semantics extended\nλb:Belief<Nat>[0.9, 0.1]. b", "2:15", "interval is empty"),
        ('#semantics extended\nbelief(1) from inptu("x")', "2:16", "did you mean `input`?"),
        ("#semantics extended\nratio(3, 2)", "2:1", "outside [0, 1]"),
    ],
)
def test_messages(text, place, words):
    message = error_of(text)
    assert message.startswith(f"<input>:{place}: ")
    assert words in message


@pytest.mark.parametrize(
    "text",
    ["1 + 2", "if true then 1 else 2", "[]", "belief(1)", "0.9", "λx:Int. x", "prov(#0)", '{"neg":{"litNat":1}}'],
)
def test_an_extended_construct_says_how_to_switch(text):
    assert "#semantics extended" in error_of(text)
    parse(text, semantics="extended")


def test_the_added_words_are_reserved_only_under_extended():
    text = "let min = 1 in let if = min in if"
    assert pretty(parse(text)) == text
    assert "reserved word" in error_of(text, semantics="extended")


@pytest.mark.parametrize("word", [word for word in EXTENDED.notation.reserved if word not in UNRESERVED_CALLS])
def test_the_grammar_reserves_what_the_printer_avoids(word):
    error_of(f"λ{word}:Nat. 1", semantics="extended")
    parse(f"λ{word}s:Nat. λ{word}':Nat. {word}s {word}'", semantics="extended")


def test_damaged_text_gives_a_term_or_a_plain_error(root):
    rng = Random(3)
    terms = [trace.header.term for trace in read_traces(root / "traces/vectors/rules.jsonl")]
    texts = [pretty(term, syntax) for term in terms for syntax in ("ml", "sexpr", "lean", "json")]
    texts += ["#semantics extended\n" + pretty(EXTENDED.sample(rng))[:300] for _ in range(200)]
    messages = []
    for text in texts * 2:
        at = rng.randrange(len(text))
        try:
            parse(text[:at] + rng.choice(["", "", *'()[]{},."#-:|1x λ']) + text[at + rng.choice([0, 1, 1, 6]) :])
        except ClairError as error:
            messages.append(str(error))
    assert len(messages) > 500
    assert [message for message in messages if not re.match(r"<input>:\d+:\d+: ", message)] == []
    assert [message for message in messages if re.search("something else|word_|_square|_atom", message)] == []
