"""Writes pickles/COMMIT-PROTOCOL.pickle with whichever clair_machine is imported, which must be that release."""

import pickle
import sys
from pathlib import Path

from clair_machine import Limits, evaluate, parse, step

FOLDER = Path(__file__).resolve().parent / "pickles"
PROTOCOLS = (0, 2, 5)

LEAN = """\
let b = belief(25, 0.8, rule("r", ["a", agg(["b", "c"]), undercut_j("d", "e"), rebut_j("f", "g")])) in
let f = λx:Belief<Nat × (Bool + String) → Unit>[0.3]. λy:Meta<Nat>[1][0.5]. x in
case inl@Unit((true, "é")) of inl x => (undercut(b, rebut(b, b)), derive(b, aggregate(b, b))).1
  | inr y => (inr@Nat(()), (val(b), (conf(b), (just(b), introspect(b))))).2
"""
EXTENDED = """\
let rec sum : List<Int> → Int = λxs:List<Int>. match xs with [] => 0 | x :: rest => x + sum rest in
let a = belief(1, 0.9, assumption("a")) from input("door") unless [timeElapsed(5), inputChanged("door")] in
let b = belief(1, 0.5 * 0.9, choice("q", abduction("b", ["c"]), [analogy("d", []), induction("e", ["f"])]))
  from training unless [assumptionFalse("a"), constraintViolated("c"), confidenceBelow(0.1)] in
let c = aggregate(a, b, belief(1, 0.5, "c") from oracle("o")) in
let numbers = [sum [-1, -(2 * 3), 7 / 2, 7 % 2 - 1], use(a)] in
let truths = [1 == 1 && 1 != 2, 1 < 2 || 1 <= 2, not (1 > 2), if 1 >= 2 then false else valid(b)] in
let beliefs = [derive(a) by "same" (λx:Int. x), decide("which?", [a, c]), aggregate(a, b) using correlated,
  aggregate(a, b) using correlated(0.5)] in
((numbers, truths), ((beliefs, derive(a, b) using conservative), ((prov(a) ++ "", inv(b)),
  (introspect(a), (λx:Conf. oplus(x, min(0.2, 0.3))) 0.5))))
"""
# It is a term of both semantics, and ends in a belief under one and in a number under the other.
AMBIGUOUS = 'conf(val(belief(belief(1, 0.5, "a"), 1, "b")))'
DIRECTIVE = "#semantics extended\n"

# Each program, with the `semantics=` that it is read with and the one that it runs under.
PROGRAMS = {
    "lean": (LEAN, None, "lean"),
    "lean-directive": ("#semantics lean\n" + AMBIGUOUS, None, "lean"),
    "stuck": ("((1, 2).1, val(2))", None, "lean"),
    "out-of-fuel": ("(λx:Nat. x x) (λx:Nat. x x)", None, "lean"),
    "too-large": ("let b = belief(1, 1/777) in derive(derive(b, b), derive(b, b))", None, "lean"),
    "extended": (DIRECTIVE + EXTENDED, None, "extended"),
    "extended-directive": (DIRECTIVE + AMBIGUOUS, None, "extended"),
    "extended-argument": ("1 + 2 * 3", "extended", "extended"),
    "extended-error": (DIRECTIVE + "7 / (2 - 2)", None, "extended"),
}
# 13676c7 could not read these.
LATER_PROGRAMS = {
    "omitted-type": ("(λx. λy. x) 1", None, "lean"),
    "free-names": ("#free a\n(λx:Nat. x) (λy:Nat. a)", None, "lean"),
}


def programs_of(commit):
    return PROGRAMS if commit == "13676c7" else PROGRAMS | LATER_PROGRAMS


def result_of(term, semantics=None):
    with Limits(digits=9):
        return evaluate(term, 200, semantics=semantics)


def record(commit):
    objects = {}
    for name, (text, argument, semantics) in programs_of(commit).items():
        term = parse(text, semantics=argument)
        objects[name] = {"term": term, "step": step(term, semantics=semantics), "result": result_of(term, semantics)}
    FOLDER.mkdir(exist_ok=True)
    for protocol in PROTOCOLS:
        (FOLDER / f"{commit}-{protocol}.pickle").write_bytes(pickle.dumps(objects, protocol))


if __name__ == "__main__":
    record(sys.argv[1])
