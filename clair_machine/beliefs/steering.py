"""Tells whether other evidence might have led a run another way, in which case a revision must run it again."""

from collections.abc import Sequence
from typing import Any

from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.terms import Lam, Term
from clair_machine.extended.terms import AnyBelief

_READING_CONFIDENCES = {"confBelief", "validBelief", "useBelief", "decideOptions"}
_READING_JUSTIFICATIONS = {"justBelief", "provBelief", "invBelief"}
_READING_PAYLOADS = {"valBelief", "deriveByRule"}
READING = {"valBelief", *_READING_CONFIDENCES, *_READING_JUSTIFICATIONS}
AGGREGATING = {"aggregateBeliefs", "aggregateUsing"}
_EQUALITIES = {"eqValues", "neValues"}
_READING_TEXT = {*_EQUALITIES, "ltValues", "leValues", "gtValues", "geValues", "matchNil", "matchCons"}


class Steering:
    """It errs toward yes, which costs only time."""

    def __init__(self) -> None:
        self.found = False
        self._has_spelled = False
        """Whether a justification has become text, which a retraction would change."""
        self._has_dropped = False
        """Whether `aggregate` has dropped a payload unlike the one it kept, which a retraction would bring out."""
        self._without: dict[Any, dict[int, Term]] = {AnyBelief: {}, Lam: {}}

    def note(self, rule: str, fields: Sequence[Any], result: Term) -> None:
        self.found = self.found or self._steers(rule, fields, result)

    def _steers(self, rule: str, fields: Sequence[Any], result: Term) -> bool:
        if rule in _READING_CONFIDENCES:
            return result is not fields[0]  # Lean's `conf` gives the belief back unread
        if (self._has_spelled and rule in _READING_TEXT) or (self._has_dropped and rule in _READING_PAYLOADS):
            return True
        self._has_spelled = self._has_spelled or rule in _READING_JUSTIFICATIONS
        if rule in _EQUALITIES:
            return fields[0] is not fields[1] and self._holds(fields[0], AnyBelief)
        if rule in AGGREGATING:
            kept, *others = [field.payload for field in fields if isinstance(field, AnyBelief)]
            for dropped in (other for other in others if other is not kept):
                # Functions cannot be compared here, since the machine has not yet substituted into them.
                self._has_dropped = self._has_dropped or dropped != kept or self._holds(dropped, Lam)
                if self._holds(dropped, AnyBelief):
                    return True
        return False

    def _holds(self, value: Term, kind: Any) -> bool:
        """It remembers the parts that hold none, so that a growing payload is not walked again at each step."""
        plain = self._without[kind]
        for part in distinct(value, lambda part: () if id(part) in plain else part.subterms()):
            if isinstance(part, kind):
                return True
            if isinstance(part, Term):
                plain[id(part)] = part
        return False
