"""Justifications: Lean's `Justification`, with its `toString`."""

from clair_machine.calculus.nodes import Node, constructor, separated, spell


class Justification(Node):
    __slots__ = ()

    def wording(self) -> list[str | Node]:
        """The pieces of the text that `just` gives. Lean neither quotes nor escapes the names."""
        raise NotImplementedError

    def text(self) -> str:
        return spell(self, lambda part: part.wording(), "the text of this justification")


@constructor("axiomJ")
class Axiom(Justification):
    name: str

    def wording(self) -> list[str | Node]:
        return [f"axiom({self.name})"]


@constructor("rule")
class ByRule(Justification):
    name: str
    premises: tuple[Justification, ...]

    def wording(self) -> list[str | Node]:
        return [f"rule({self.name}, [", *separated(self.premises, ", "), "])"]


@constructor("agg")
class Aggregated(Justification):
    premises: tuple[Justification, ...]

    def wording(self) -> list[str | Node]:
        return ["agg([", *separated(self.premises, ", "), "])"]


@constructor("undercut_j")
class UndercutBy(Justification):
    target: Justification
    attacker: Justification

    def wording(self) -> list[str | Node]:
        return ["undercut(", self.target, ", ", self.attacker, ")"]


@constructor("rebut_j")
class RebuttedBy(Justification):
    target: Justification
    attacker: Justification

    def wording(self) -> list[str | Node]:
        return ["rebut(", self.target, ", ", self.attacker, ")"]


UNSTATED = Axiom("parser")
"""What Lean's helper gives a belief that is written with no justification."""

JUSTIFICATIONS: tuple[type[Justification], ...] = (Axiom, ByRule, Aggregated, UndercutBy, RebuttedBy)
