"""The lines that make GitHub Actions show a failure on its file. GitHub calls them workflow commands."""

import os
from pathlib import Path
from typing import NamedTuple

from clair_machine.base.errors import ClairError
from clair_machine.base.files import STANDARD_STREAM, name_of

_IN_MESSAGE = {ord(character): f"%{ord(character):02X}" for character in "%\r\n"}
_IN_PROPERTY = _IN_MESSAGE | {ord(character): f"%{ord(character):02X}" for character in ":,"}


class Place(NamedTuple):
    file: str
    line: int | None = None
    column: int | None = None

    @classmethod
    def of(cls, error: ClairError) -> "Place | None":
        return cls(origin.source.name, origin.line, origin.column) if (origin := error.origin) else None


def are_wanted() -> bool:
    return os.environ.get("GITHUB_ACTIONS") == "true"


def annotation(title: str, message: str, place: Place | None) -> str:
    """One line, whatever the texts hold."""
    properties: dict[str, object] = {}
    if place and place.file != name_of(STANDARD_STREAM):
        properties = {"file": _in_repository(place.file), "line": place.line, "col": place.column}
    properties["title"] = title
    listed = ",".join(f"{key}={str(value).translate(_IN_PROPERTY)}" for key, value in properties.items() if value)
    return f"::error {listed}::{message.translate(_IN_MESSAGE)}"


def _in_repository(file: str) -> str:
    """GitHub reads a path from the root of the repository, whichever folder the step runs in."""
    if workspace := os.environ.get("GITHUB_WORKSPACE"):
        path, root = Path(os.path.realpath(file)), os.path.realpath(workspace)
        if path.is_relative_to(root):
            return path.relative_to(root).as_posix()
    return Path(file).as_posix()
