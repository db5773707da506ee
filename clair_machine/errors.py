"""Lets the terms and results that 13676c7 pickled load, since they name this module. Nothing imports it."""

from clair_machine.base.errors import ClairError, LimitError, Origin, Source, _blank

__all__ = ["ClairError", "LimitError", "Origin", "Source", "_blank"]
