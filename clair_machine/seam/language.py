"""`Language`: a machine, as the tools know it.

A language must give its name, its traits and its rules, and the six abstract methods. The other members have defaults.
"""

from abc import abstractmethod
from collections import deque
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from clair_machine.base.errors import Source
from clair_machine.base.files import DEFAULT_NAME
from clair_machine.base.json_values import Json, first_difference
from clair_machine.base.runs import Result, Run, State, Step
from clair_machine.seam.options import Options, View, World
from clair_machine.seam.subject import Opening, ProgramSubject, Subject
from clair_machine.seam.teachable import Teachable, Untaught
from clair_machine.seam.traits import Traits


class Rule(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def formula(self) -> str: ...

    @property
    def explanation(self) -> str: ...

    @property
    def is_context(self) -> bool:
        """Whether it only says where another rule is used."""


class NamedRule(NamedTuple):
    """A `Rule` with nothing more to it."""

    name: str
    formula: str
    explanation: str
    is_context: bool = False


class Program(NamedTuple):
    """The state that a run starts from, and the language that runs it."""

    term: Any
    language: "Language[Any]"
    name: str = DEFAULT_NAME
    files: Collection[Path] = ()
    """The other files that reading it took in. No output may replace them."""
    names_its_language: bool = False
    """Whether its text does, as with a `#semantics` line."""


class Difference(NamedTuple):
    """Where two states differ."""

    heading: str
    """What the two texts are, such as "the smallest subterm that differs"."""
    left: str
    right: str
    remark: str = ""
    focus: Any = None
    """The place in both states."""
    in_words_only: bool = False
    """Whether the two parts have the same shape, so that it is enough to mark the words that differ."""


class Language(Protocol[State]):
    """States are immutable and are compared with `==`. A state may be falsy, so test it with `is None`."""

    name: str
    traits: Traits
    rules: Mapping[str, Rule]
    world: World | None = None

    @property
    def teaching(self) -> Teachable:
        """What the tools for teaching can do with it."""
        return Untaught(self)

    # Reading and running

    @abstractmethod
    def read(self, source: Source, options: Options) -> Program:
        """Reads a text. The program's language is this one under the options, or one that the text names."""

    @abstractmethod
    def start(self, term: State, fuel: int, engine: str | None = None, *, detailed: bool = False) -> Run[State]:
        """Starts a run from any state. `engine` is "machine" or "reference". A `detailed` run has `latest`."""

    def enter(self, term: State | None, source: Source, options: Options) -> Program | str:
        """Acts on a line of the REPL, where `term` is the open program. It gives the next program, or a reply.

        It is also called to learn if more lines are to come, which an `UnfinishedError` says, so it changes nothing.
        """
        return self.read(source, options)

    def in_world(self, world: World) -> "Language[State]":
        """This language with that world, which may be any JSON from a trace and must be checked."""
        return self

    def repeatable(self, program: Program, fuel: int) -> Program:
        """Gathers into the program's world whatever its run asks of the outside, so that a trace can replay it."""
        return program

    # Records

    @abstractmethod
    def encode(self, term: State) -> Json:
        """The state as JSON. Where `records_changes` holds, it is only asked for states that `read` gave."""

    @abstractmethod
    def decode(self, line: dict[str, Any], key: str) -> State:
        """The state that `line[key]` encodes. Anything else raises a `ShapeError` or a `ClairError`."""

    def encodes(self, line: dict[str, Any], key: str, term: State) -> bool:
        """Whether `line[key]` encodes `term`, if that can be told faster than by decoding. False is always safe."""
        return False

    def change(self, step: Step) -> Json:
        """What the step changed. Equal runs must give equal JSON."""
        return {}

    @abstractmethod
    def answer(self, result: Result[State]) -> dict[str, Json]:
        """What `clair run --json` prints."""

    # Text for people. Users' text in it is made `printable`, and it may hold the marks of base/marks.py.

    @abstractmethod
    def show(self, term: State, view: View, focus: Any = None) -> str:
        """The state. With the `path` of the step before or after it as `focus`, it is the part about that step."""

    def report(self, result: Result[State], view: View) -> str | None:
        """What `clair run` prints."""
        return self.show(result.term, view._replace(budget=None))

    def summary(self, step: Step) -> str | None:
        """A line to stand beside the rule's name, such as the step's arithmetic."""
        return None

    def difference(self, left: State, right: State, view: View) -> Difference:
        """Where two unequal states differ."""
        place, *texts = first_difference(self.encode(left), self.encode(right)) or ("", "…", "…")
        return Difference("the first part that differs", texts[0], texts[1], f" (at {place})" if place else "")

    # Asking why

    def subject(self, program: Program, opening: Opening) -> Subject:
        """The program as something to ask about."""
        return ProgramSubject(program, opening)


def fuel_for(language: Language[Any], chosen: int | None) -> int:
    """The fuel that the user chose, or else the language's default."""
    return language.traits.default_fuel if chosen is None else chosen


def next_step(language: Language[State], term: State) -> Step | Result[State]:
    """The step from `term`, or how a run from it ends at once."""
    run = language.start(term, 1, detailed=True)
    for _ in run:
        step: Step = run.latest
        return step
    return run.finish()


def state_after(language: Language[State], term: State, steps: int) -> State:
    """The state after that many steps, or the last one if the run ends sooner."""
    run = language.start(term, steps)
    deque(run, maxlen=0)
    return run.term()
