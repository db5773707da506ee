"""`Subject`: something to ask about, as `check`, `explain`, `revise` and `view` know it.

Its methods report their findings as they go. `check` alone returns them, since they are its result.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from clair_machine.base.errors import ClairError, Origin, Source
from clair_machine.base.files import DEFAULT_NAME
from clair_machine.base.json_values import Json
from clair_machine.base.runs import Outcome
from clair_machine.seam.explanations import Explanation
from clair_machine.seam.findings import Finding
from clair_machine.seam.options import Options

if TYPE_CHECKING:
    from clair_machine.seam.language import Program

READING_FLAGS = ("--semantics", "--syntax", "--unchecked", "--world", "--fuel")
STEPPING_FLAGS = ("--strategy", "--calls", "--over", "--only", "--expand", "a second file")
GRAPH_FLAGS = ("--node", "--rank-all", "--support", "--undercut", "--rebut")
"""The flags that suit every belief graph."""


class Opening(NamedTuple):
    """An input, and how the user asked for it to be opened."""

    source: Source
    options: Options = Options()
    name: str = DEFAULT_NAME
    """What a program in it is called."""
    fuel: int | None = None
    block: int | None = None
    """Which of the documents in a Markdown file is meant."""
    how_to_choose: str = "--block N"
    """How this user can choose a block."""


class Question(NamedTuple):
    """What the user wants to know, and in what form."""

    node: Source | None = None
    """The conclusion that is meant. None means the main ones."""
    width: int = 80
    whole: bool = False
    """Whether to rank and list everything, however long that takes."""
    as_json: bool = False
    derivation: bool = False
    latex: bool = False

    @property
    def name(self) -> str | None:
        """The text of the node."""
        return self.node.text if self.node else None


class Standing(NamedTuple):
    """How a conclusion stands."""

    words: str
    """Such as `false`, `proved` or a confidence."""
    holds: bool | None = None
    """None if that is open, or a matter of degree."""
    tag: str = ""
    """A sign from the subject's `legend`."""


class Topic(NamedTuple):
    """A conclusion that can be asked about, whether or not it holds."""

    node: str
    """What `--node` calls it."""
    standing: Standing
    why: Callable[[], Explanation]
    """Gives the tree that `explain` has for the node. The topics of one list may share their work, and their reasons.

    It raises a `LimitError` once that work is too much.
    """
    text: str = ""
    """What it says, if the node does not tell."""


class Addition(NamedTuple):
    """New evidence, which supports, undercuts or rebuts its target."""

    kind: str
    target: str
    assignment: str
    """`NAME=C`."""


class Revision(NamedTuple):
    """The changes that the user gave, as they were typed."""

    settings: Sequence[str] = ()
    retractions: Sequence[str] = ()
    conditions: Sequence[str] = ()
    additions: Sequence[Addition] = ()
    as_document: bool = False
    """Whether the lines of the report are to be the revised document."""


class Report(NamedTuple):
    """A verdict of `check` or `revise`."""

    lines: Iterable[str]
    data: Mapping[str, Json] | None
    """The same for `--json`. With None, it has no line there."""
    ok: bool = True
    error: ClairError | None = None
    """What is to be said in place of the lines."""
    findings: Sequence[Finding] = ()
    is_tally: bool = False
    """Whether it names its file and counts its findings, so that they are listed above it."""


class NoVerdict(ClairError):
    """The run ended without what was asked about."""

    def __init__(self, outcome: Outcome, message: str, origin: Origin | None = None, hint: str | None = None) -> None:
        super().__init__(message, origin, hint)
        self.outcome = outcome
        self.made = ""
        """The conclusions that it reached on the way, which the user may ask about instead."""


class NothingToCheck(ClairError):
    """The file is of a kind that may hold something to check, and holds nothing."""


class Subject(Protocol):
    """The defaults are those of a program that can only be run."""

    noun: str
    """What messages call it."""
    flags: Collection[str]
    """The flags that suit it, beyond those that suit everything. `revise --save` suits that command alone."""
    files: Collection[Path] = ()
    """The files that were read, and that no output may replace. Its own is left out if `save` may replace it."""
    program: "Program | None" = None
    """What there is to step through."""
    traces: Iterator[Any] | None = None
    """The `Trace`s that it was opened from `as_recorded`. The first is of `program`."""
    legend: Mapping[str, str] = {}
    """What each tag in its explanations means."""

    def check(self, question: Question) -> Iterable[Report]:
        """What can be told without a run."""
        return [Report(["no error found"], {"ok": True})]

    def conclusions(self) -> Iterable[Topic]:
        """What can be asked about, the main things first. A subject with a `what_if` lists them there instead."""
        return ()

    def explain(self, question: Question) -> Sequence[Explanation]:
        """Why the node is concluded, or why it is not."""
        raise ClairError(f"`explain` does not suit {self.noun}")

    def document(self, question: Question) -> Iterable[str]:
        """The lines of a belief document that states the node and all that it rests on."""
        raise ClairError(f"--document does not suit {self.noun}")

    def revise(self, revision: Revision, question: Question) -> Report:
        """Makes the changes, and tells what they bring about."""
        raise ClairError(f"`revise` does not suit {self.noun}", hint="`explain --document` gives a document to revise")

    def save(self, path: str) -> None:
        """Writes it as the last question left it, whole or not at all."""
        raise ClairError(f"--save does not suit {self.noun}")

    def what_if(self) -> dict[str, Json] | None:
        """The beliefs that a page needs to work out a revision by itself, if it can."""
        return None


class ProgramSubject(Subject):
    """A program, with the fuel to run it."""

    program: "Program"

    def __init__(self, program: "Program", opening: Opening) -> None:
        traits, path = program.language.traits, opening.options.path
        self.program = program
        self.noun = program.language.name
        self.flags = [*READING_FLAGS, *STEPPING_FLAGS, *(f"--{flag.name}" for flag in traits.flags)]
        self.files = [*program.files, path] if path else program.files
        self.fuel = traits.default_fuel if opening.fuel is None else opening.fuel
        self.file_name = Path(opening.source.name).name
