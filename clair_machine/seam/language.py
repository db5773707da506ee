"""The seam: all that the tools know of a language.

A language must give its name, its suffix and its rules, and the six abstract methods. The other members have defaults.
"""

from abc import abstractmethod
from collections import deque
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from clair_machine.base.errors import ClairError, Origin, Source
from clair_machine.base.files import DEFAULT_NAME
from clair_machine.base.json_values import Json, first_difference
from clair_machine.base.runs import DEFAULT_FUEL, Result, Run, State, Step
from clair_machine.seam.options import Definition, Flag, Options, View, World
from clair_machine.seam.wording import Wording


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


class Obstacle(NamedTuple):
    """Why a state that is not final takes no step."""

    reason: str
    focus: Any = None
    part: Any = None
    """The part that is to blame, if `show` can show it alone."""
    origin: Origin | None = None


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


class Call(NamedTuple):
    """The call of a named function, which tools can show as one step."""

    name: str
    focus: Any
    """The function with all its arguments."""
    holds: Callable[[Step], bool]
    """Whether a later step is still part of it."""
    is_awaited: bool = False
    """Whether it works out an argument for a function that has taken others already, and so is part of that call."""


class Language(Protocol[State]):
    """States are immutable and are compared with `==`. A state may be falsy, so test it with `is None`."""

    name: str
    suffix: str
    rules: Mapping[str, Rule]

    wording: Wording = Wording()
    keywords: Collection[str] = ()
    """For highlighting and completion."""
    flags: tuple[Flag, ...] = ()
    shared_flags: Collection[str] = ()
    """Which of `--syntax`, `--unchecked`, `--world`, `--indices`, `--expand` and `--calls` suit it, less the dashes."""
    default_fuel: int = DEFAULT_FUEL
    source_limit: int | None = None
    """Its own default for the limit on source text."""
    records_changes: bool = True
    """Whether a trace holds each step's `change` and the run's `answer`. Otherwise it holds each whole state."""
    self_contained: bool = True
    """Whether it runs in pure Python, with no other program such as a prover. The playground offers only those."""
    world: World | None = None
    world_suffix: str | None = None
    """How the file ends that holds the world of a golden's program."""
    caveat: str | None = None
    """Set by `under`: a phrase that says how its steps differ from the language's own. Tools show it."""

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

    def files(self, term: State) -> Collection[Path]:
        """The other files that reading the program took in. No output may replace them."""
        return ()

    def named_in(self, source: Source) -> str | None:
        """The language that a text names for itself, as `#semantics` does."""
        return None

    def admits(self, term: Any) -> bool:
        """Whether a state that another language read is one of this language's too."""
        return False

    def load_world(self, path: str | Path) -> World:
        raise ClairError(f"a program in {self.name} has no world")

    def in_world(self, world: World) -> "Language[State]":
        """This language with that world, which may be any JSON from a trace and must be checked."""
        return self

    def under(self, strategy: str) -> "Language[State]":
        """This language with its steps in another order. The result has a `caveat`, and is never `repeatable`."""
        raise ClairError(f"{self.name} takes its steps in one order only, so it has no strategies")

    def repeatable(self, program: Program, fuel: int) -> Program:
        """Gathers into the program's world whatever its run asks of the outside, so that a trace can replay it."""
        return program

    def period(self, term: State, most: int, effort: int) -> int | None:
        """The number of steps, at most `most`, after which `term` comes back. It may give up after `effort`."""
        return None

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

    def replacements(self, before: State, step: Step, view: View) -> list[str]:
        """What replaced what in the step, each on one line, such as `x := 1`."""
        return []

    def defines(self, step: Step, known: tuple[Definition, ...]) -> Definition | None:
        """What the step gave a name to, unless it is `known` already."""
        return None

    def definition(self, defined: Definition, view: View) -> str:
        """What the name stands for."""
        return self.show(defined.term, view._replace(names=()))

    def call(self, before: State, step: Step, known: tuple[Definition, ...]) -> Call | None:
        """The call of a `known` function that begins with this step."""
        return None

    def commentary(self, before: State, step: Step, view: View) -> str | None:
        """The step at length, for the REPL. With None, the rule's explanation is shown."""
        return None

    def derivation(self, before: State, step: Step | None, view: View) -> str | None:
        """Answers `:why`: why the rules allow the step or, given None, allow none. With None, the rule is shown."""
        return None

    def obstacle(self, term: State) -> Obstacle:
        return Obstacle("no rule applies")

    def difference(self, left: State, right: State, view: View) -> Difference:
        """Where two unequal states differ."""
        place, *texts = first_difference(self.encode(left), self.encode(right)) or ("", "…", "…")
        return Difference("the first part that differs", texts[0], texts[1], f" (at {place})" if place else "")

    def beliefs(self, term: State, steps: int) -> list[Json]:
        """The nodes of the belief graph that so many steps build, in their order, for the page to draw."""
        return []


def fuel_for(language: Language[Any], chosen: int | None) -> int:
    """The fuel that the user chose, or else the language's default."""
    return language.default_fuel if chosen is None else chosen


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
