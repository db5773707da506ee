"""Builds the graph of a program, and revises it. If the program branches on its evidence, a revision runs it again."""

from collections.abc import Sequence

from clair_machine.base.errors import LimitError, clipped, did_you_mean
from clair_machine.base.phrases import joined
from clair_machine.base.runs import Outcome
from clair_machine.beliefs.edits import Change, Edit
from clair_machine.beliefs.network import RESULT, WhatIf, work_of
from clair_machine.beliefs.vertices import SourceIndex, in_order
from clair_machine.calculus.confidence import ZERO
from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.terms import Term
from clair_machine.programs.graphs.literals import stated_sources
from clair_machine.programs.graphs.names import Names
from clair_machine.programs.graphs.recording import Recording
from clair_machine.programs.graphs.terms import TermNetwork, sketched
from clair_machine.programs.reading import TermProgram
from clair_machine.seam.endings import account_of
from clair_machine.seam.subject import NoVerdict


class NoBelief(NoVerdict):
    """A run did not give the belief that was asked for."""

    def __init__(self, message: str, recording: Recording, hint: str | None = None) -> None:
        error = recording.ending.error
        super().__init__(recording.ending.outcome, message, error.origin if error else None, hint)
        used = {edge.origin for vertex in recording.vertices.values() for edge in vertex.inputs}
        self.made = joined(clipped(name) for name in reversed(recording.vertices) if name not in used)


class ProgramNetwork(TermNetwork):
    """The graph beneath a program's final belief or, with `node`, beneath that node of its run."""

    def __init__(self, program: TermProgram, fuel: int, node: str | None = None) -> None:
        super().__init__()
        self._program, self._fuel, self.world = program, fuel, program.semantics.world
        self._stated = stated_sources(program.term)
        self._edits: list[Edit] = []
        self._claim: Term | None = None
        self._claim_is_stale = False
        recording = Recording(program, fuel, Names(set(self._stated)))
        self._node = None if node == RESULT and node not in recording.vertices else node
        self.needs_rerun = recording.dependence.affects_steps
        if self.needs_rerun:
            sums = work_of(recording.vertices, recording.vertices, recording.values)
            self._work_of_a_run = 2 * (sum(1 for _ in distinct(program.term)) + recording.ending.steps + sums)
        self._adopt(recording, self._result_of(recording, "the program"))

    @property
    def can_be_revised(self) -> bool:
        return True

    @property
    def claim(self) -> Term | None:
        if self._claim_is_stale:
            self._claim, self._claim_is_stale = self._rerun([]).claim_of(self.result), False
        return self._claim

    def claim_of(self, name: str) -> Term | None:
        """As of the last run, which a revision need not have repeated."""
        return self._recording.claim_of(name)

    def is_taken(self, name: str) -> bool:
        return name in self._recording.names.taken or super().is_taken(name)

    def revise(self, edits: Sequence[Edit]) -> list[Change]:
        if not self.needs_rerun:
            changed = super().revise(edits)
            self._edits += edits
            self._claim_is_stale = self._recording.dependence.affects_payloads
            return changed
        before, all_before = self.values, self._recording.values
        recording = self._rerun(edits)
        result = self._result_of(recording, "after this revision, the program")
        self._edits += edits
        self._adopt(recording, result)
        # A source may decide a branch without being a premise of the result.
        changes = {
            name: Change(name, all_before[name], recording.values[name])
            for name, node in recording.vertices.items()
            if name in all_before and any(edit.concerns(node) for edit in edits)
        }
        for name in before | self.values:
            changes.setdefault(name, Change(name, before.get(name), self.values.get(name)))
        return [change for change in changes.values() if change.before != change.after]

    def without(self, source: str) -> WhatIf:
        if not self.needs_rerun:
            return super().without(source)
        recording = self._rerun([Edit(source)])
        try:
            result = self._result_of(recording, "the program")
        except NoBelief as error:
            return WhatIf(None, error.message)
        claim = recording.claim_of(result)
        return WhatIf(
            recording.values[result] or ZERO, None, None if claim is None or claim == self.claim else sketched(claim)
        )

    def work_without(self, source: str) -> int:
        return self._work_of_a_run if self.needs_rerun else super().work_without(source)

    def _rerun(self, edits: Sequence[Edit]) -> Recording:
        return Recording(self._program, self._fuel, self._recording.names.copy(), [*self._edits, *edits])

    def _result_of(self, recording: Recording, subject: str) -> str:
        ending = recording.ending
        if self._node in recording.vertices and self._node:
            return self._node
        if isinstance(ending.error, LimitError):
            raise ending.error
        if self._node:
            hint = did_you_mean(self._node, recording.vertices)
            raise NoBelief(f"{subject} makes no node called `{clipped(self._node)}`", recording, hint)
        if recording.result:
            return recording.result
        if ending.outcome is Outcome.VALUE:
            raise NoBelief(f"{subject} gives {ending.term.value_noun}, which is no belief", recording)
        account = account_of(ending, self._program.semantics.obstacle)
        raise NoBelief(f"{subject} gives no belief: {account.phrase}", recording)

    def _adopt(self, recording: Recording, result: str) -> None:
        self.vertices, self.values, self.dependents = {}, {}, {}
        self.source_index = SourceIndex(self.vertices, self.values)
        added = [edit.evidence.source for edit in self._edits if edit.evidence and edit.evidence.source]
        self.sources = {source: [] for source in (*self._stated, *added)}
        for vertex in in_order([result], recording.vertices):
            self.insert(vertex)
            self.values[vertex.name] = recording.values[vertex.name]
        self.named_result, self._recording = result, recording
        self._claim, self._claim_is_stale = recording.claim_of(result), False
