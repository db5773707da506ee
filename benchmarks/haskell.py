"""Builds and runs the compiled peer, peers/Clair.hs."""

import re
import shutil
import subprocess
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import BenchmarkError, Skipped, require_same
from benchmarks.measure import measure
from clair_machine import evaluate, to_json
from clair_machine.conformance.fuzzing.inputs import fuzz_inputs
from clair_machine.programs.semantics import LEAN

SOURCE = Path(__file__).with_name("peers") / "Clair.hs"

_CAP_SECONDS = 600
_HUGE_INDEX = re.compile(r'"var":\d{19}')  # the peer keeps an index in a machine word, and refuses a larger one


class Ending(NamedTuple):
    """How the peer's run ended. `seconds` is the CPU time of evaluation alone, and `term` is JSON."""

    outcome: str
    steps: int
    seconds: float
    term: str


class Haskell:
    def __init__(self, folder: Path, optimization: str = "-O2") -> None:
        if (ghc := shutil.which("ghc")) is None:
            raise Skipped("ghc is not installed; on Debian, run `apt-get install ghc`")
        self._program = str(folder / "clair-haskell")
        command = [ghc, optimization, "-outputdir", str(folder / "ghc"), "-o", self._program, str(SOURCE)]
        built = subprocess.run(command, capture_output=True, text=True)
        if built.returncode:
            raise BenchmarkError(f"ghc failed: {built.stderr}")

    def run(self, cases: Sequence[tuple[int, str]]) -> list[Ending]:
        """Evaluates each JSON term with its fuel."""
        done = measure([self._program], _CAP_SECONDS, "".join(f"{fuel} {term}\n" for fuel, term in cases))
        if done.status:
            raise BenchmarkError(f"the Haskell peer ended with status {done.status}: {done.errors}")
        lines = (line.split(" ", 3) for line in done.output.split("\n")[:-1])
        return [Ending(outcome, int(steps), float(seconds), term) for outcome, steps, seconds, term in lines]

    def verify(self, terms: int) -> None:
        """Checks that the peer agrees with this machine on that many of the fuzzer's terms, after 1 and 20 steps."""
        inputs = (given for given in fuzz_inputs(LEAN, seed=1) if not _HUGE_INDEX.search(given.text))
        cases = [(fuel, given) for given in islice(inputs, terms) for fuel in (1, 20)]
        endings = self.run([(fuel, given.text) for fuel, given in cases])
        for (fuel, given), theirs in zip(cases, endings, strict=True):
            ours = evaluate(given.term, fuel)
            found = theirs.outcome, theirs.steps, theirs.term
            require_same(given.text, (ours.outcome.value, ours.steps, to_json(ours.term)), found)
