"""The second half of the seam: what `check`, `explain` and `revise` know of a language that reasons.

CLAIR does not need it. Its programs are explained as belief graphs, as documents and panels are.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, Protocol, runtime_checkable

from attrs import Factory, define

from clair_machine.base.errors import ClairError, Source
from clair_machine.base.json_values import Json
from clair_machine.base.runs import Result


@define(eq=False)
class Reason:
    """A node of an explanation. It may be shared between parents, and may lie on a cycle."""

    claim: str
    note: str = ""
    """How the claim stands: its rule, its arithmetic, or the place of a fact."""
    grounds: list["Reason"] = Factory(list)
    against: bool = False
    """Whether it tells against its parent, as an attacker or a failed premise does."""
    data: dict[str, Json] = Factory(dict)
    """More members for this node under `--json`."""


class Explanation(NamedTuple):
    """Why a reasoner concludes what it does. Its texts are unescaped, so the code that shows them must escape them."""

    headline: str
    reasons: Sequence[Reason]
    findings: Sequence[str] = ()
    """Lines to follow the trees."""
    data: dict[str, Json] = {}  # noqa: RUF012 (a default of a named tuple, never changed)
    """More members for the whole under `--json`."""


class Conclusion(NamedTuple):
    """One line of the belief document that a reasoner hands on."""

    key: object
    """Anything hashable that tells it from the others."""
    content: str
    confidence: Fraction
    source: str = "self"
    """What follows the `@`, such as `self`, `user` or `file:people.csv`."""
    premises: Sequence[object] = ()
    """The keys of conclusions that were given earlier."""
    conditions: Sequence[str] = ()
    any_premise: bool = False
    """Whether any one premise suffices. Otherwise all are needed."""
    name: str = ""
    """What its id is made from, so that a panel finds it again after another run. Without one, it gets a number."""


class Findings(NamedTuple):
    """What `check` or `revise` prints: lines for people, and the same for `--json`."""

    lines: Sequence[str]
    data: dict[str, Json]
    ok: bool = True


@runtime_checkable
class Reasoner(Protocol):
    """A `Language` that can say why it concludes what it does. `result` is that of a detailed run to its end."""

    name: str

    def explain(self, result: Result[Any], subject: Source | None) -> Explanation:
        """Why `subject`, the text of `--node`, is concluded or is not. With None it explains the main conclusions."""

    def conclusions(self, result: Result[Any], subject: Source | None) -> Iterator[Conclusion]:
        """All conclusions, or those that `subject` rests on. Each comes after its premises."""

    def check(self, term: Any) -> Findings:
        """What can be told of a program that was read, without running it."""
        return Findings(["no error found"], {"ok": True})

    def revise(self, term: Any, fuel: int, retracted: Sequence[str], settings: Sequence[str]) -> Findings:
        """What changes with `--retract`, `--set` and the language's own flags."""
        raise ClairError(f"`revise` does not suit {self.name}", hint="`explain --document` gives a document to revise")
