import json
import shutil
import string
import subprocess

import pytest

from clair_machine import ClairError, Limits, parse
from clair_machine.base.errors import Source
from clair_machine.programs.language import behind_seam
from clair_machine.programs.latex import document, escaped, math, typeset
from clair_machine.programs.reading import NAMES, read_program, semantics_named
from clair_machine.teach.handout import handout


def read(source, **options):
    return behind_seam(read_program(source, **options))


@pytest.fixture
def compiled(tmp_path):
    """The text of a document's pages, with no spaces. Every character must have a glyph and stay on the page."""
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("pdflatex or pdftotext is not on PATH")

    def pages(source):
        (tmp_path / "test.tex").write_bytes(source.encode("ascii"))
        command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-no-shell-escape", "test.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True)
        log = (tmp_path / "test.log").read_text(errors="replace")
        assert done.returncode == 0, log[-1500:]
        assert [line for line in log.split("\n") if line.startswith(("Overfull", "Missing character"))] == []
        text = subprocess.check_output(["pdftotext", "-raw", "test.pdf", "-"], cwd=tmp_path, encoding="utf-8")
        return "".join(text.split()).replace("’", "'").replace("‘", "`")

    return pages


def test_keywords_names_and_strings_get_their_own_fonts():
    assert (
        math(parse('λb:Nat. "x"'))
        == r"{\lambda}\mathit{b}{:}\mathsf{Nat}.\allowbreak\ \texttt{\symbol{34}x\symbol{34}}"
    )


def test_strings_stay_text(compiled):
    for text in (string.punctuation, r"\end{document}$^^M%", "--!`?`'',,<<[x]"):
        pages = compiled(document(f"${math(parse(json.dumps(text)))}$\\\\{escaped(text)}"))
        assert json.dumps(text) + text in pages


def test_every_script_compiles_in_strings_names_and_text(compiled):
    characters = "".join(map(chr, [*range(0x500), *range(0x1E00, 0x1F00), *range(0x2000, 0x2400, 3), 0x1F600]))
    strings = [json.dumps(characters[at : at + 200]) for at in range(0, len(characters), 200)]
    terms = [*strings, "λgröße_1:Nat. λ中':Nat. λяₙ:Nat. λ_:Nat. (größe_1, 中')", '"中 😀"']
    pages = compiled(document("\n\n".join([*(f"${math(parse(term))}$" for term in terms), escaped(characters)])))
    assert r'"\u4e2d\ud83d\ude00"' in pages


def test_long_terms_break_to_the_page(compiled, clair):
    terms = [
        "7" * 900,
        json.dumps("W" * 900),
        "val(" * 200 + "1" + ")" * 200,
        f"λ{'W' * 300}:Nat. 1",
        "(λx:Nat. x)" + " 1" * 400,
    ]
    fragments = [
        clair("convert", "-e", term, "--to", "latex", "--width", width).stdout for term in terms for width in (0, 80)
    ]
    assert "7" * 900 in compiled(document("\n".join(fragments)))


def test_a_converted_term_serves_in_text_and_in_mathematics(compiled, clair):
    fragment = clair("convert", "-e", "belief(1, 9/10)", "--to", "latex").stdout
    assert compiled(document(rf"{fragment} ${fragment}$ \[{fragment}\]")).count('belief(1,0.9,"parser")') == 3


@pytest.mark.parametrize("name", NAMES)
def test_every_rule_has_its_symbols(compiled, name):
    rules = semantics_named(name).rules.values()
    assert "\\u" not in compiled(
        document("\n\n".join(f"${typeset(r.formula)}$ {escaped(r.explanation)}" for r in rules))
    )


def test_a_handout_has_the_steps_the_ending_and_the_rules(compiled, root):
    program = read(Source((root / "examples/let-undercut.clair").read_text()), name="50%_off")
    source, result = handout(program, 10, indices=True)
    pages = compiled(source)
    assert (result.outcome, result.steps) == ("value", 3)
    for part in ("50%_off", "undercut(#1,#0)", "3undercutBeliefs0.95×(1−0.8)=0.19", "Avalue,after3steps."):
        assert part in pages
    assert pages.count("Theboundtermisavalue") == 1


@pytest.mark.parametrize("example", ["sensor-fusion", "diagnosis", "design-decision", "self-doubt"])
def test_handouts_of_the_extended_semantics(compiled, root, example):
    source, result = handout(read(Source((root / f"examples/{example}.clair").read_text())), 1000, False)
    assert f"Avalue,after{result.steps}steps." in compiled(source)


def test_a_handout_marks_what_is_stuck(compiled):
    source, _ = handout(read(Source("(1, val(2))")), 10, False)
    assert "(1,[[val(2)]])Stuckafter0steps:valBeliefneedsabelief" in compiled(source)


def test_an_endless_handout_is_refused():
    with Limits(output=10_000), pytest.raises(ClairError, match="this handout passes the limit"):
        handout(read(Source("(λx:Nat. x x x) (λx:Nat. x x x)")), 1000, False)


@pytest.mark.parametrize(
    ("arguments", "parts"),
    [
        (["examples/map.clair"], ["1letBetadefinesmap", "x:=1,xs:=[2,3]", "2::[[double⟨2⟩]]::mapdouble⟨[3]⟩"]),
        (["examples/map.clair", "--calls"], ["2::[[mapdouble[2,3]]]↓9–12callmap", "Avalue,after24steps."]),
        (["examples/map.clair", "--only", "matchNil"], ["(23stepsnotshown)", "double=λn:Int.n"]),
        (["examples/church.clair", "--strategy", "normal"], ["whichisnotstepFn", "Anormalform,after5steps."]),
        (["-e", "(λx:Nat. x x) (λx:Nat. x x)"], ["Aloop,after1step:theprogramhascomeback"]),
    ],
)
def test_a_handout_has_names_calls_strategies_and_loops(compiled, clair, scratch, arguments, parts):
    pages = compiled(clair("step", "--latex", *arguments).stdout)
    assert [part for part in parts if part not in pages] == []
    assert "\\u" not in pages
