import random
import re
import shutil
import subprocess
from itertools import islice, product

import pytest

from clair_machine import Limits, from_json, parse, to_json
from clair_machine.base.errors import LimitError, columns
from clair_machine.calculus import terms as t
from clair_machine.calculus.nodes import Node
from clair_machine.conformance.generators.choices import Chooser
from clair_machine.conformance.generators.typed import well_typed_term
from clair_machine.programs.proof_latex import proof_document
from clair_machine.programs.proofs import Wording, tree_lines
from clair_machine.programs.reading import semantics_named
from clair_machine.programs.semantics import LEAN
from clair_machine.syntax.display import display

EXTENDED = semantics_named("extended")
LETS = "let x = belief(1, 0.9) in " + "let x = undercut(x, belief((), 0.1)) in " * 12 + "x"


def lines(term):
    return list(tree_lines(LEAN.check(term).derivation, LEAN.notation))


def test_a_tree_shows_rules_assumptions_subtyping_and_sums():
    assert lines(parse("(λb:Belief<Nat>[0]. b) belief(1, 0.5)")) == [
        '[app] (λb:Belief<Nat>[0]. b) belief(1, 0.5, "parser") : Belief<Nat>[0] @ 0.5',
        "│    sub Belief<Nat>[0.5] <: Belief<Nat>[0]",
        "│    grade 1 × 0.5 = 0.5",
        "├─ [lam] λb:Belief<Nat>[0]. b : Belief<Nat>[0] → Belief<Nat>[0] @ 1",
        "│  └─ [var] b : Belief<Nat>[0] @ 1",
        "│          given b : Belief<Nat>[0] @ 1",
        '└─ [belief] belief(1, 0.5, "parser") : Belief<Nat>[0.5] @ 0.5',
        "   └─ [litNat] 1 : Nat @ 1",
    ]


@pytest.mark.parametrize("read", [parse, lambda source: from_json(to_json(parse(source)))])
def test_two_variables_in_scope_never_share_a_name(read):
    text = "\n".join(lines(read("λx:Nat. λx:Bool. (#1, #0)")))
    assert "[var] x : Nat" in text
    assert "[var] x1 : Bool" in text


def test_a_string_that_is_cut_short_is_closed():
    assert re.fullmatch(r'\[litString\] "a+…" : String @ 1', lines(t.LitString("a" * 99))[0])


def test_a_deep_tree_is_cut_into_trees_that_all_appear():
    text = "\n".join(lines(parse(LETS)))
    assert re.findall(r"see (D\d+)", text) == re.findall(r"^(D\d+):", text, re.MULTILINE) != []
    assert text.count("[undercut]") == 12
    assert max(map(columns, text.split("\n"))) <= 80


def test_a_tree_too_large_to_write_is_refused_at_once():
    term = t.LitUnit()
    for _ in range(60):
        term = t.Snd(t.Pair(term, term))
    with pytest.raises(LimitError, match="a derivation with more than 100,000 uses of rules"):
        lines(term)
    with Limits(output=1000), pytest.raises(LimitError):
        proof_document(LEAN.check(parse(LETS)).derivation, LEAN.notation, "lets")


def test_latex_has_each_use_of_a_rule_once():
    document = proof_document(LEAN.check(parse(LETS)).derivation, LEAN.notation, "lets")
    assert document.count(r"\by{undercut") == 12
    assert document.count(r"\hypo") == document.count(r"\begin{prooftree}") - 1 > 0


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_and_stays_on_the_page(tmp_path):
    awkward = r'let é_1 = belief("\\input{x} $ % & # ^ ~ 天", 1/3, "' + "long " * 40 + '") in '
    term = parse(f"{awkward} (aggregate({'é_1, ' * 30} é_1) using correlated(0.5), {LETS})", semantics="extended")
    for seed in range(8):
        term = t.Pair(term, EXTENDED.sample(random.Random(seed)))
    document = proof_document(EXTENDED.check(term).derivation, EXTENDED.notation, "a_b & $c")
    (tmp_path / "proof.tex").write_text(document, encoding="ascii")
    done = subprocess.run(["pdflatex", "-interaction=batchmode", "-halt-on-error", "proof.tex"], cwd=tmp_path)
    log = (tmp_path / "proof.log").read_text(encoding="latin-1")
    assert done.returncode == 0, log[-2000:]
    assert "Overfull" not in log


@pytest.mark.parametrize("semantics", [LEAN, EXTENDED])
def test_the_quick_line_is_what_the_printer_gives(semantics):
    rng = random.Random(1)
    for _ in range(60):
        wording = Wording(semantics.notation)
        term = semantics.sample(rng) or well_typed_term(Chooser(rng.randrange))
        proofs = [wording.proof(semantics.check(term).derivation)]
        for proof in islice(proofs, 12):
            proofs += proof.premises
            for node, budget in product((proof.term, proof.derivation.type), (1, 5, 40)):
                assert wording.line(node, budget) == display(node, budget=budget, notation=wording.notation)


def test_the_work_on_a_chain_of_lets_is_linear(monkeypatch):
    def nodes_visited(lets):
        visits = []
        monkeypatch.setattr(t.Let, "children", lambda node: visits.append(1) or Node.children(node))
        lines(parse("let x = 1 in " + "let x = x in " * lets + "x"))
        return len(visits)

    assert 0 < nodes_visited(400) < 4.5 * nodes_visited(100)
