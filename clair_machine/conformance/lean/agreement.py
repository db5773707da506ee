"""How a Lean text differs from this machine in what no single step can show: its constructors and its loop."""

from collections.abc import Iterator
from itertools import islice
from random import Random

from clair_machine.base.errors import ClairError
from clair_machine.base.numbers import brief_text
from clair_machine.base.phrases import listed
from clair_machine.base.runs import DEFAULT_FUEL
from clair_machine.conformance.lean.formalization import Formalization
from clair_machine.conformance.lean.fuel import TextLoop
from clair_machine.conformance.lean.trees import Tree, tree_of
from clair_machine.programs.semantics import LEAN
from clair_machine.seam.findings import Code

_LOOP_MISSING = Code("loop-missing", "The Lean text lacks `evalFuel` or `eval`.")

_TERMS_FOR_THE_LOOP, _TERMS_FOR_ITS_OWN_CASES = 100, 3_000


def differences_from_machine(lean: Formalization, seed: int) -> list[str]:
    """A sentence for each difference, with its place in the text if it has one."""
    found = [
        _placed(ClairError(mismatch.describe("this machine", "the Lean text"), mismatch.constructor.origin))
        for mismatch in lean.conversion.mismatches
    ]
    loop = text_loop(lean)
    terms = _terms_for(loop, lean, seed)
    return found + [_placed(error) for error in (loop.departure(terms), other_default_fuel(loop)) if error]


def _terms_for(loop: TextLoop, lean: Formalization, seed: int) -> Iterator[Tree]:
    """Some of the fuzzer's, and if the loop has cases of its own, many more that are built from the text."""
    from clair_machine.conformance.fuzzing.inputs import fuzz_inputs
    from clair_machine.conformance.lean.diff.generating import Generator
    from clair_machine.conformance.lean.diff.sides import Side

    yield from (tree_of(generated.term) for generated in islice(fuzz_inputs(LEAN, seed), _TERMS_FOR_THE_LOOP))
    if loop.looks_inside:
        side = Side(lean.package)
        yield from islice(Generator(side, side, [], Random(seed)).terms(), _TERMS_FOR_ITS_OWN_CASES)


def text_loop(lean: Formalization) -> TextLoop:
    """The text's loop, with a finding if a part of it is missing."""
    loop = TextLoop(lean)
    if missing := [name for name, entry in (("`evalFuel`", loop.eval_fuel), ("`eval`", loop.eval)) if not entry]:
        _LOOP_MISSING.report(
            f"Eval.lean has no {listed(missing)}, so a loop under another name or elsewhere is not checked"
        )
    return loop


def other_default_fuel(loop: TextLoop) -> ClairError | None:
    fuel = loop.default_fuel()
    if loop.eval is None or fuel in (None, DEFAULT_FUEL):
        return None
    message = f"`eval` gives a run {brief_text(fuel or 0)} units of fuel, and this machine gives {DEFAULT_FUEL}"
    return ClairError(message, loop.eval.origin)


def _placed(error: ClairError) -> str:
    return f"{error.origin}: {error.message}" if error.origin else error.message
