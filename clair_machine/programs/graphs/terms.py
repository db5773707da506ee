"""The terms in a belief graph: what its nodes are beliefs in, and the justifications that a program stated."""

from clair_machine.beliefs.network import Network
from clair_machine.calculus.justifications import Justification
from clair_machine.calculus.nodes import Node
from clair_machine.calculus.terms import Term
from clair_machine.programs.reading import NAMES, semantics_named
from clair_machine.programs.semantics import Semantics
from clair_machine.syntax.display import display

_BUDGET = 12


def vocabulary() -> Semantics:
    """The widest semantics. A graph does not record which one made it, and this has the constructors of all."""
    return semantics_named(NAMES[-1])


def sketched(node: Node) -> str:
    """Prints a term or a justification briefly, with `…` for its deeper parts."""
    return display(node, budget=_BUDGET, notation=vocabulary().notation)


class TermNetwork(Network):
    """A graph whose nodes may have any justification of CLAIR."""

    @property
    def claim(self) -> Term | None:
        """What the result is a belief in. Only the graph of a program knows."""
        return None

    def claim_of(self, name: str) -> Term | None:
        """What a node is a belief in, if that is known."""
        return None

    @property
    def claim_text(self) -> str | None:
        return None if self.claim is None else sketched(self.claim)

    def reason_text(self, reason: Justification) -> str:
        return sketched(reason)
