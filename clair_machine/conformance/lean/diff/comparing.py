"""Runs two texts on generated terms, and gathers what differs."""

from collections.abc import Callable, Iterator
from itertools import cycle
from random import Random

from attrs import evolve

from clair_machine.base.limits import Limits, current_limits
from clair_machine.calculus.nodes import size
from clair_machine.conformance.fuzzing.inputs import fuzz_inputs
from clair_machine.conformance.lean.diff.changes import Change, Comparison
from clair_machine.conformance.lean.diff.constructors import OneSided
from clair_machine.conformance.lean.diff.generating import Generator
from clair_machine.conformance.lean.diff.loops import loop_changes
from clair_machine.conformance.lean.diff.not_run import edits_not_run
from clair_machine.conformance.lean.diff.sides import Answer, Side
from clair_machine.conformance.lean.diff.steps import Steps
from clair_machine.conformance.lean.pairing import Pairing
from clair_machine.conformance.lean.trees import Tree, nodes_in, tree_of
from clair_machine.programs.semantics import LEAN

_MOST_NODES = 300
_MOST_MISSES = 2_000  # in a row: a small grammar has few terms
_MOST_FAILURES = 100
_TERMS_FOR_THE_LOOP = 200
_KEPT_FOR_EACH_EDIT, _MOST_NODES_KEPT = 20, 40
_OUTPUT = 1_000_000  # it bounds the work of one step too, so that a text that loops is soon stopped


def compare(old: Side, new: Side, seed: int, terms: int, advance: Callable[[], object] = int) -> Comparison:
    """Tries that many terms, or fewer if a text keeps failing to answer. `advance` is called after each."""
    old.find_edits(new)
    new.find_edits(old)
    limits = current_limits()
    with evolve(limits, output=_OUTPUT) if limits.output == Limits().output else limits:
        search = _Search(old, new, seed)
        search.run(terms, advance)
        step_changes = sorted(search.steps.changes(), key=_place)
        changes = [*search.one_sided.changes(search.steps.seen), *step_changes]
    changes += loop_changes(old, new, search.agreed)
    branches = [side.coverage.branches[at] for side in (new, old) for at in side.unreached()]
    unreached = list({str(branch.origin): branch.origin for branch in branches}.values())
    return Comparison(search.tried, changes, search.unanswered, unreached, edits_not_run(old.lean, new.lean))


def _place(change: Change) -> tuple[str, int]:
    return (change.origin.source.name, change.origin.start) if change.origin else ("", 0)


class _Search:
    def __init__(self, old: Side, new: Side, seed: int) -> None:
        self._old, self._new, self._seed, self._rng = old, new, seed, Random(seed)
        mismatches = Pairing(old.lean.grammar, new.lean.grammar).mismatches
        self._generators = (
            Generator(old, new, [left for left, _ in mismatches if left], self._rng),
            Generator(new, old, [right for _, right in mismatches if right], self._rng),
        )
        self.steps, self.one_sided = Steps(old, new), OneSided(old, new, mismatches)
        self.tried = self.unanswered = 0
        self.agreed: list[Tree] = []
        self._latest: list[Tree] = [None, None]  # for each side, a term that it could make
        # Terms that took an edit or came close to one, by branch: their variants may go further.
        self._kept: tuple[dict[int, list[Tree]], ...] = {}, {}

    def run(self, terms: int, advance: Callable[[], object]) -> None:
        seen, misses = set[Tree](), 0
        for tree in self._terms():
            if self.tried == terms or misses > _MOST_MISSES or self._old.failures + self._new.failures > _MOST_FAILURES:
                return
            misses += 1
            if tree and tree not in seen and nodes_in(tree) <= _MOST_NODES:
                seen.add(tree)
                old, new = self._old.answer(tree), self._new.answer(tree)
                if old or new:
                    self._record(tree, old, new)
                    self.tried, misses = self.tried + 1, 0
                    advance()

    def _terms(self) -> Iterator[Tree]:
        """Takes turns between the fuzzer's terms, terms from each text's grammar, and variants of both."""
        fuzzed = fuzz_inputs(LEAN, self._seed)
        made = [generator.terms() for generator in self._generators]
        for side in cycle((1, 1, 0)):
            generator = self._generators[side]
            yield next(made[side], None)
            yield tree_of(term) if size(term := next(fuzzed).term) <= 2 * _MOST_NODES else None
            for earlier in (self._latest[side], self._promising(side)):
                yield earlier and generator.mutated(earlier)

    def _promising(self, side: int) -> Tree:
        """A term that took an edit, or more often one that only just missed an edit that none has taken."""
        kept, choose = self._kept[side], self._rng.choice
        near = [branch for branch in (self._old, self._new)[side].near_misses() if branch in kept]
        return choose(kept[choose(near if near and self._rng.randrange(3) else list(kept))]) if kept else None

    def _record(self, tree: Tree, old: Answer | None, new: Answer | None) -> None:
        for side, answer in enumerate((old, new)):
            if answer:
                self._latest[side], text = tree, (self._old, self._new)[side]
                for branch in text.leading & text.coverage.taken if nodes_in(tree) <= _MOST_NODES_KEPT else ():
                    if len(kept := self._kept[side].setdefault(branch, [])) < _KEPT_FOR_EACH_EDIT:
                        kept.append(tree)
                if not (old and new):
                    self.one_sided.add(tree, side, answer)
        if old and new:
            self.steps.add(tree, old, new)
            self.unanswered += bool(old.failure and new.failure)
            wants_all = self._old.loop.looks_inside or self._new.loop.looks_inside
            if (wants_all or len(self.agreed) < _TERMS_FOR_THE_LOOP) and not old.failure and old.agrees_with(new):
                self.agreed.append(tree)
