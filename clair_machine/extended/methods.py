"""Lets the terms that 13676c7 pickled load, since they name this module. Nothing imports it."""

from clair_machine.calculus.methods import Conservative, Correlated, CorrelatedBySources, Independent, Multiplicative

__all__ = ["Conservative", "Correlated", "CorrelatedBySources", "Independent", "Multiplicative"]
