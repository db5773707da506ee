"""No Lean compiler runs here. Our interpreter runs the driver instead, without its `main` and its string escaping."""

import re
import shutil
from fractions import Fraction

import pytest

from clair_machine import parse, to_json
from clair_machine.calculus.justifications import JUSTIFICATIONS, Aggregated, Axiom
from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.terms import TERMS, Belief, Fst, LitString, LitUnit, Pair
from clair_machine.calculus.types import TYPES
from clair_machine.conformance.lean.driver import write_driver
from clair_machine.conformance.lean.interpreter.compiling import compiled
from clair_machine.conformance.lean.interpreter.project import Project
from clair_machine.conformance.lean.interpreter.runtime import Heap, text_of
from clair_machine.conformance.lean.interpreter.signatures import Signatures
from clair_machine.programs.language import TermLanguage
from clair_machine.programs.semantics import LEAN
from clair_machine.trace.records import Header

EVERY_CONSTRUCTOR = parse(
    """let f = λx:Meta<Belief<Nat × Bool>[0.5]>[2][1] → String + Unit. x in
    case inl@Nat(inr@Nat(true)) of inl a => f (a, "s").1.2 | inr b =>
      derive(aggregate(val(b), conf(b)), undercut(just(b), rebut(introspect(1),
        belief((), -1/3, rule("r", [agg([]), undercut_j("a", rebut_j("b", "c"))])))))""",
    unchecked=True,
)
STAND_INS = """
def quoted (text : String) : String := "\\"" ++ text ++ "\\""
def _root_.Lean.versionString : String := "(none)"
"""


def driver_for(*terms, fuel=1000):
    pieces = []
    write_driver([Header("term", TermLanguage(LEAN), fuel, term) for term in terms], pieces.append)
    return "".join(pieces)


def printed_by(driver, package):
    driver = driver[: driver.index("def escaped")] + STAND_INS + driver[driver.index("def jsonList") :]
    driver += '\nopen CLAIR.Syntax.Driver\ndef printed : String := String.join (jobs.map fun j => traceOf j ++ "\\n")'
    (package / "Driver.lean").write_text(driver, encoding="utf-8")
    project, heap = Project(package, "CLAIR.Driver"), Heap()
    return text_of(heap.call(compiled(Signatures(project, heap), project.declarations["printed"][0]).function))


@pytest.fixture
def package(tmp_path):
    """All the constructors, with one rule: `fst e` steps to `e`."""
    sorts = {"Term": "Expr", "Type": "Ty", "int": "Nat", "Fraction": "ℚ", "str": "String", "bool": "Bool"}
    sorts |= {"Literal": "BaseTy", "Justification": "Justification"}
    lines = ["namespace CLAIR.Syntax", "inductive BaseTy | nat | bool | string | unit"]
    for name, constructors in (("Ty", TYPES), ("Justification", JUSTIFICATIONS), ("Expr", TERMS)):
        lines.append(f"inductive {name}")
        for constructor in constructors:
            fields = ["List " * slot.many + sorts[slot.sort.__name__] for slot in constructor.slots]
            lines.append(f"  | {constructor.tag} : {' → '.join([*fields, name])}")
    lines.append("def isValue : Expr → Bool | .litUnit => true | _ => false")
    lines.append("def stepFn : Expr → Option Expr | .fst e => some e | _ => none")
    (tmp_path / "Semantics").mkdir()
    (tmp_path / "Semantics/Eval.lean").write_text("\n".join(lines), encoding="utf-8")
    return tmp_path


def without_producer(traces):
    return re.sub('"producer":"[^"]*",', "", traces)


def test_it_prints_what_extract_does(clair, package):
    assert {type(node) for node in distinct(EVERY_CONSTRUCTOR)} == {*TERMS, *TYPES, *JUSTIFICATIONS}
    terms = [Fst(EVERY_CONSTRUCTOR), parse("().1.1"), parse("().1.1.1")]
    arguments = ["--fuel", 2, *[word for term in terms for word in ("-e", to_json(term))]]
    printed = printed_by(clair("lean", "driver", *arguments).stdout, package)
    assert without_producer(printed) == without_producer(clair("lean", "extract", package, *arguments).stdout)
    assert re.findall('"outcome":"(.*?)"', printed) == ["stuck", "value", "out-of-fuel"]


def test_deep_wide_and_many_terms_are_cut_into_short_definitions(package, deep_stack):
    deep = LitUnit()
    for _ in range(1000):
        deep = Fst(deep)
    wide = Belief(LitUnit(), Fraction(1), Aggregated(tuple(Axiom(f"a{n}") for n in range(600))))
    terms = [deep, wide, *[parse(str(n)) for n in range(300)]]
    driver = driver_for(*terms, fuel=0)
    assert max(line.count("(") for line in driver.split("\n")) < 100
    assert re.findall(r'"term":(.*)}\n', printed_by(driver, package)) == [to_json(term) for term in terms]


def test_a_shared_term_is_not_unfolded():
    term = LitUnit()
    for _ in range(60):
        term = Pair(term, term)
    assert len(driver_for(term)) < 20_000


def test_strings_stay_text():
    assert r'(Expr.litString "\")\n#exit -/ {x} \\ \u0000 \u202e é😀")' in driver_for(
        LitString('")\n#exit -/ {x} \\ \0 \u202e é😀')
    )


def test_with_the_real_sources_it_agrees_with_the_machine(clair, real_sources, root, tmp_path):
    shutil.copytree(real_sources, tmp_path / "CLAIR")
    programs = [root / "examples" / f"{name}.clair" for name in ("let-derive", "reinstatement", "aggregate", "rebut")]
    printed = printed_by(clair("lean", "driver", *programs).stdout, tmp_path / "CLAIR")
    assert printed.count('"outcome":"value"') == 4
    assert clair("conform", "-", stdin=printed).exit_code == 0
