"""Lets the terms that f4aac12 pickled load, since they name this module. Nothing imports it."""

from clair_machine.programs import directives
from clair_machine.programs.directives import DirectedSource

__all__ = ["DirectedSource", "Mark"]


class Mark(directives.Mark):
    """A mark of two fields. Protocols 0 and 1 rebuild it as a bare tuple, so the third gets no default."""

    findings = ()
