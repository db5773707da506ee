"""The lessons of `:tutorial`, which stand in lessons.toml."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any

from attrs import frozen


@frozen
class Lesson:
    title: str
    text: str
    """Paragraphs, with a blank line between them."""
    program: str
    task: str
    """What to try. What stands in backquotes can be typed as it is, in that order."""
    moral: str
    """Shown when the program has been reduced to its ending."""
    semantics: str = "lean"
    world: Mapping[str, Any] | None = None
    indices: bool = False


@cache
def lessons() -> list[Lesson]:
    text = files(__package__).joinpath("lessons.toml").read_text(encoding="utf-8")
    return [Lesson(**fields) for fields in tomllib.loads(text)["lesson"]]
