"""Belief documents and panels, for use from Python. The names in `__all__` are public."""

from clair_machine.beliefs.documents.reading import Belief
from clair_machine.beliefs.library import Document, Panel

__all__ = ["Belief", "Document", "Panel"]
