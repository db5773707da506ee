"""The ways to combine the confidences of several beliefs.

Lean's `derive` is `Multiplicative`, and its `aggregate` is `Independent`. The extended semantics and belief graphs use
all five.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from typing import TypeAlias

from clair_machine.base.numbers import bounded, operand_text
from clair_machine.base.phrases import joined
from clair_machine.calculus import confidence
from clair_machine.calculus.nodes import Node, constructor
from clair_machine.calculus.sources import SourceSet

# The operations that make a belief from others.
DERIVE, AGGREGATE, UNDERCUT, REBUT = "derive", "aggregate", "undercut", "rebut"
INTROSPECT, DECIDE = "introspect", "decide"

Sources: TypeAlias = Iterable[SourceSet]
"""For each belief, the sources that it rests on. Most methods never ask, so pass them lazily."""


class Method(Node):
    __slots__ = ()

    reads_sources = False
    """Whether the result depends on the sources, and not only on the confidences."""

    @property
    def assumes_independence(self) -> bool:
        """Whether a source that two of the beliefs share is counted twice."""
        return True

    def combine(self, confidences: Sequence[Fraction], sources: Sources) -> Fraction:
        """Combines the confidences, from left to right."""
        raise NotImplementedError

    def working(self, confidences: Sequence[Fraction], sources: Sources) -> str:
        """The sum that `combine` does, for a reader."""
        raise NotImplementedError


@constructor("multiplicative")
class Multiplicative(Method):
    def combine(self, confidences: Sequence[Fraction], sources: Sources) -> Fraction:
        return reduce(confidence.times, confidences)

    def working(self, confidences: Sequence[Fraction], sources: Sources) -> str:
        return joined(map(operand_text, confidences), " × ")


@constructor("conservative")
class Conservative(Method):
    assumes_independence = False

    def combine(self, confidences: Sequence[Fraction], sources: Sources) -> Fraction:
        return min(confidences)

    def working(self, confidences: Sequence[Fraction], sources: Sources) -> str:
        return f"min({joined(map(operand_text, confidences))})"


@constructor("independent")
class Independent(Method):
    def combine(self, confidences: Sequence[Fraction], sources: Sources) -> Fraction:
        return reduce(confidence.oplus, confidences)

    def working(self, confidences: Sequence[Fraction], sources: Sources) -> str:
        return joined(map(operand_text, confidences), " ⊕ ")


@constructor("correlated")
class Correlated(Method):
    dependence: Fraction

    @property
    def assumes_independence(self) -> bool:
        return self.dependence == 0

    def combine(self, confidences: Sequence[Fraction], sources: Sources) -> Fraction:
        return reduce(lambda a, b: correlated(a, b, self.dependence), confidences)

    def working(self, confidences: Sequence[Fraction], sources: Sources) -> str:
        return _correlation(confidences, [self.dependence] * (len(confidences) - 1))


@constructor("correlatedBySources")
class CorrelatedBySources(Method):
    """`using correlated`, with no δ."""

    reads_sources = True
    assumes_independence = False

    def combine(self, confidences: Sequence[Fraction], sources: Sources) -> Fraction:
        total = confidences[0]
        for following, dependence in zip(confidences[1:], _overlaps(sources), strict=True):
            total = correlated(total, following, dependence)
        return total

    def working(self, confidences: Sequence[Fraction], sources: Sources) -> str:
        return _correlation(confidences, list(_overlaps(sources)))


def correlated(a: Fraction, b: Fraction, dependence: Fraction) -> Fraction:
    """Interpolates between a ⊕ b, for independent evidence, and the mean, for the same evidence twice."""
    return bounded((1 - dependence) * confidence.oplus(a, b) + dependence * (a + b) / 2)


def _overlaps(sources: Sources) -> Iterator[Fraction]:
    """For each belief after the first, its δ with all before it: the sources of both over the sources of either."""
    earlier, *others = sources
    for following in others:
        either = earlier.union(following)
        yield Fraction(earlier.size + following.size - either.size, either.size) if either.size else confidence.ONE
        earlier = either


def _correlation(confidences: Sequence[Fraction], dependences: Sequence[Fraction]) -> str:
    numbers, deltas = list(map(operand_text, confidences)), list(map(operand_text, dependences))
    if len(numbers) == 2:
        (a, b), (d,) = numbers, deltas
        return f"(1 − {d}) × ({a} ⊕ {b}) + {d} × ({a} + {b}) / 2"
    return f"{joined(numbers)} from the left, with δ of {joined(deltas)}" if deltas else numbers[0]


METHODS: tuple[type[Method], ...] = (Multiplicative, Conservative, Independent, Correlated, CorrelatedBySources)
