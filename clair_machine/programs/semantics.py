"""A semantics as a value: everything that a tool needs to know of one. No tool asks which it has."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import RunError
from clair_machine.calculus.arms import Arms, Step
from clair_machine.calculus.justifications import JUSTIFICATIONS
from clair_machine.calculus.nodes import Node
from clair_machine.calculus.rules import RULES, Rule
from clair_machine.calculus.runs import ReferenceRun, TermRun
from clair_machine.calculus.step import ARMS, step
from clair_machine.calculus.stuck import Obstacle, obstacle
from clair_machine.calculus.terms import TERMS, Term
from clair_machine.calculus.types import TYPES
from clair_machine.machine.run import MachineRun
from clair_machine.syntax.json_terms import Decoder
from clair_machine.syntax.ml_printer import ML
from clair_machine.syntax.ml_reader import MlReader
from clair_machine.syntax.printing import Notation

if TYPE_CHECKING:
    from random import Random

    from clair_machine.checker.derivations import Judgement

ENGINES: dict[str, type[TermRun]] = {"machine": MachineRun, "reference": ReferenceRun}


@frozen(eq=False)
class Semantics:
    name: str
    arms: Arms = field(repr=False)
    rules: Mapping[str, Rule] = field(repr=False)
    constructors: tuple[type[Node], ...] = field(repr=False)
    reader: type[MlReader] = field(repr=False)
    notation: Notation = field(repr=False)
    """ML style, with the words that this semantics reserves."""
    check: Callable[[Term], "Judgement"] = field(repr=False)
    """Its type checker."""
    sample: Callable[["Random"], Term | None] = field(default=lambda _: None, repr=False)
    """A random closed, well-typed term that uses the constructs it adds, if it adds any."""
    world: Mapping[str, Any] | None = None
    """What the rules may know of the outside, as a trace's header records it."""

    @cached_property
    def decoder(self) -> Decoder:
        return Decoder(self.constructors)

    def step(self, term: Term) -> Step | None:
        """The next step. A value has none, nor has a stuck term or one that ends in a run-time error."""
        try:
            return step(term, self.arms)
        except RunError:
            return None

    def start(self, term: Term, fuel: int, engine: str = "machine") -> TermRun:
        return ENGINES[engine](term, self.arms, fuel)

    def obstacle(self, stuck: Term) -> Obstacle:
        return obstacle(stuck, self.arms, self.rules)


def _check(term: Term) -> "Judgement":
    from clair_machine.checker.typing import check  # here, so that running a program does not load the checker

    return check(term)


LEAN = Semantics("lean", ARMS, RULES, (*TERMS, *TYPES, *JUSTIFICATIONS), MlReader, ML, _check)
