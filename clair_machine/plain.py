"""PLAIN programs, for use from Python. The names in `__all__` are public."""

from clair_machine.reasoners.plain.library import Consultation

__all__ = ["Consultation"]
