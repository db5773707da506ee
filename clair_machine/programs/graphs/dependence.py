"""Detects whether a run's steps or payloads depend on its evidence, so that a revision must run the program again.

The analysis is conservative. It may report a dependence that is not there, which costs a needless run, but it must
never miss one.
"""

from collections.abc import Callable, Sequence
from typing import Any

from clair_machine.calculus.methods import AGGREGATE
from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.rules import Conclusion, Reads, Rule
from clair_machine.calculus.terms import Lam, LitString, Term
from clair_machine.programs.graphs.literals import is_belief


class Dependence:
    """Watches the steps of one run."""

    def __init__(self) -> None:
        self.affects_steps = False
        """Whether other evidence might lead to other steps."""
        self._has_spelled = False
        """Whether a justification has become text, which a retraction or an addition would change."""
        self._has_dropped = False
        """Whether `aggregate` has dropped a payload unlike the one it kept, which a retraction would bring out."""
        self._holds_belief = _Search(is_belief)
        self._holds_function = _Search(lambda part: isinstance(part, Lam))
        self._holds_string = _Search(lambda part: isinstance(part, LitString))

    @property
    def affects_payloads(self) -> bool:
        """Whether other evidence might change what a belief is about, even in a run of the same steps."""
        return self._has_spelled or self._has_dropped

    def note(self, rule: Rule, fields: Sequence[Any], conclusion: Conclusion | None) -> None:
        """Takes one step into account. `fields` are the arguments of the rule's arm."""
        self.affects_steps = self.affects_steps or self._depends(rule.reads, fields, conclusion)

    def _depends(self, reads: Reads, fields: Sequence[Any], conclusion: Conclusion | None) -> bool:
        if Reads.CONFIDENCE in reads or (Reads.PAYLOAD in reads and self._has_dropped):
            return True
        if Reads.JUSTIFICATION in reads:
            self._has_spelled = True
        reads_spelling = Reads.TEXT in reads and self._has_spelled
        if conclusion and conclusion.operation == AGGREGATE:
            kept, *others = [belief.payload for belief in conclusion.premises if is_belief(belief)]
            for dropped in (other for other in others if other is not kept):
                # Functions cannot be compared here, since the machine has not yet substituted into them.
                self._has_dropped = self._has_dropped or dropped != kept or self._holds_function(dropped)
                if self._holds_belief(dropped) or (reads_spelling and self._holds_string(dropped)):
                    return True
            return False
        if Reads.WHOLE_VALUES in reads and fields[0] is not fields[1] and self._holds_belief(fields[0]):
            return True
        return reads_spelling


class _Search:
    """Tests whether a value has a part of some kind. It remembers the parts with none, and walks each only once."""

    def __init__(self, is_wanted: Callable[[Term], bool]) -> None:
        self._is_wanted = is_wanted
        self._without: dict[int, Term] = {}

    def __call__(self, value: Term) -> bool:
        for part in distinct(value, lambda part: () if id(part) in self._without else part.subterms()):
            assert isinstance(part, Term)
            if self._is_wanted(part):
                return True
            self._without[id(part)] = part
        return False
