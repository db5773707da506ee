"""The program in the playground's editor: its text, its world, and the replies that its questions got."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from clair_machine.base.errors import ClairError
from clair_machine.base.files import source_from
from clair_machine.seam import table
from clair_machine.seam.language import Language, Program
from clair_machine.seam.options import Options, World

PROGRAM, WORLD = "program", "world"
"""What the two texts are called in messages. The page has an editor of each name."""

DOCUMENT = "document"
"""What stands for the language in the draft of a belief document."""

FUELS = (100_000, 1_000_000, 10_000_000)


class Draft(NamedTuple):
    """All that decides a run. A link carries the same fields."""

    language: str
    program: str
    world: str = ""
    fuel: int = FUELS[0]
    """The most steps to take for the result, unless the language's own default is more."""
    replies: Sequence[str | None] = ()
    """What the user said to the run's questions, in order. None leaves all the rest unanswered."""
    strategy: str = ""
    """Another order of steps than the language's own."""


class Unanswered(BaseException):
    """The run asks a question that has no reply yet. It is no error, so a language's handlers must let it pass."""


class Consultation:
    """A `Console` that cannot wait. It gives the replies so far, and the run starts again when there is one more."""

    def __init__(self, replies: Sequence[str | None], columns: int) -> None:
        self.transcript: list[str] = []
        self._replies = iter(replies)
        self._columns = columns
        self._ended = False

    def width(self) -> int:
        return self._columns

    def say(self, text: str) -> None:
        self.transcript.append(text)

    def ask(self, prompt: str) -> str | None:
        if self._ended:
            return None
        try:
            reply = next(self._replies)
        except StopIteration:
            raise Unanswered(prompt) from None
        self._ended = reply is None
        self.transcript.append(prompt + ("(no answer)" if reply is None else reply))
        return reply


def offered() -> list[Language[Any]]:
    """The languages that can run in a browser."""
    return [language for language in map(table.language_named, table.LANGUAGES) if language.traits.self_contained]


def read(draft: Draft, console: Consultation) -> Program:
    """A line of the text that names a language outranks the draft's."""
    source = source_from(draft.program, PROGRAM)
    language = table.language_named(draft.language)
    if not language.traits.self_contained:
        raise ClairError(f"{language.name} needs other programs, so it cannot run in a browser")
    world = _world(language, draft.world) if table.world_suffix(language) and draft.world.strip() else None
    return table.read_as(language, source, Options(world=world, console=console), PROGRAM)


def _world(language: Language[Any], text: str) -> World:
    with _file_holding(source_from(text, WORLD).text, WORLD + (table.world_suffix(language) or "")) as path:
        try:
            return table.load_world(language, path)
        except ClairError as error:
            error.message = error.message.replace(str(path), f"the {WORLD}")
            if error.origin:
                error.origin = error.origin._replace(source=error.origin.source._replace(name=WORLD))
            raise


@contextmanager
def _file_holding(text: str, name: str) -> Iterator[Path]:
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_text(text, encoding="utf-8")
        yield path
