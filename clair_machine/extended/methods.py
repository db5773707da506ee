"""The ways to combine the confidences of several beliefs."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce

from clair_machine.calculus import confidence
from clair_machine.calculus.justifications import Justification
from clair_machine.calculus.nodes import Node, constructor
from clair_machine.calculus.numbers import bounded
from clair_machine.extended.justifications import sources


class Method(Node):
    __slots__ = ()

    def combine(self, confidences: Sequence[Fraction], reasons: Sequence[Justification]) -> Fraction:
        """From the left. `reasons` are the justifications of the same beliefs."""
        raise NotImplementedError


@constructor("multiplicative")
class Multiplicative(Method):
    def combine(self, confidences: Sequence[Fraction], reasons: Sequence[Justification]) -> Fraction:
        return reduce(confidence.times, confidences)


@constructor("conservative")
class Conservative(Method):
    def combine(self, confidences: Sequence[Fraction], reasons: Sequence[Justification]) -> Fraction:
        return min(confidences)


@constructor("independent")
class Independent(Method):
    def combine(self, confidences: Sequence[Fraction], reasons: Sequence[Justification]) -> Fraction:
        return reduce(confidence.oplus, confidences)


@constructor("correlated")
class Correlated(Method):
    dependence: Fraction

    def combine(self, confidences: Sequence[Fraction], reasons: Sequence[Justification]) -> Fraction:
        return reduce(lambda a, b: correlated(a, b, self.dependence), confidences)


@constructor("correlatedBySources")
class CorrelatedBySources(Method):
    """`using correlated`, with no δ."""

    def combine(self, confidences: Sequence[Fraction], reasons: Sequence[Justification]) -> Fraction:
        total = confidences[0]
        for following, dependence in zip(confidences[1:], overlaps([sources(r) for r in reasons]), strict=True):
            total = correlated(total, following, dependence)
        return total


def correlated(a: Fraction, b: Fraction, dependence: Fraction) -> Fraction:
    """Between a ⊕ b, for independent evidence, and the mean, for the same evidence twice."""
    return bounded((1 - dependence) * confidence.oplus(a, b) + dependence * (a + b) / 2)


def overlaps(source_sets: Sequence[set[str]]) -> Iterator[Fraction]:
    """For each set after the first, its δ with all before it: the sources of both over the sources of either."""
    earlier = set(source_sets[0])
    for following in source_sets[1:]:
        both = len(earlier & following)
        earlier |= following
        yield Fraction(both, len(earlier)) if earlier else confidence.ONE


METHODS: tuple[type[Method], ...] = (Multiplicative, Conservative, Independent, Correlated, CorrelatedBySources)
