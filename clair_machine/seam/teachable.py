"""`Teachable`: what the tools for teaching know of a language beyond its steps."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from clair_machine.base.errors import ClairError, Origin
from clair_machine.base.json_values import Json
from clair_machine.base.runs import Step
from clair_machine.seam.options import Definition, View

if TYPE_CHECKING:
    from clair_machine.seam.language import Language


class Obstacle(NamedTuple):
    """Why a state that is not final takes no step."""

    reason: str
    focus: Any = None
    part: Any = None
    """The part that is to blame, if `show` can show it alone."""
    origin: Origin | None = None


class Call(NamedTuple):
    """The call of a named function, which tools can show as one step."""

    name: str
    focus: Any
    """The function with all its arguments."""
    holds: Callable[[Step], bool]
    """Whether a later step is still part of it."""
    is_awaited: bool = False
    """Whether it works out an argument for a function that has taken others already, and so is part of that call."""


class Mistake(NamedTuple):
    """What is wrong with a step that a student wrote."""

    kind: str
    explanation: str
    """It does not give the right term away."""


class Teachable(Protocol):
    """Strategies, named functions, calls, guesses and derivations. The defaults are those of a language with none."""

    language: "Language[Any]"
    has_terms: bool = False
    """Whether its states are terms that a student can write, guess and name."""
    caveat: str | None = None
    """Set by `under`: a phrase that says how its steps differ from the language's own. Tools show it."""

    def under(self, strategy: str) -> "Language[Any]":
        """The language with its steps in another order. That one has a `caveat`, and is never `repeatable`."""
        raise ClairError(f"{self.language.name} takes its steps in one order only, so it has no strategies")

    def admits(self, term: Any) -> bool:
        """Whether a state that another language read is one of this language's too."""
        return False

    def period(self, term: Any, most: int, effort: int) -> int | None:
        """The number of steps, at most `most`, after which `term` comes back. It may give up after `effort`."""
        return None

    def defines(self, step: Step, known: tuple[Definition, ...]) -> Definition | None:
        """What the step gave a name to, unless it is `known` already."""
        return None

    def definition(self, defined: Definition, view: View) -> str:
        """What the name stands for."""
        return self.language.show(defined.term, view._replace(names=()))

    def call(self, before: Any, step: Step, known: tuple[Definition, ...]) -> Call | None:
        """The call of a `known` function that begins with this step."""
        return None

    def judge(self, before: Any, read_guess: Callable[[], Any]) -> Mistake | None:
        """What is wrong with a guess at the next state. An error in reading it may be the mistake."""
        raise ClairError(f"{self.language.name} has no terms to guess")

    def replacements(self, before: Any, step: Step, view: View) -> list[str]:
        """What replaced what in the step, each on one line, such as `x := 1`."""
        return []

    def commentary(self, before: Any, step: Step, view: View) -> str | None:
        """The step at length, for the REPL. With None, the rule's explanation is shown."""
        return None

    def derivation(self, before: Any, step: Step | None, view: View) -> str | None:
        """Answers `:why`: why the rules allow the step or, given None, allow none. With None, the rule is shown."""
        return None

    def obstacle(self, term: Any) -> Obstacle:
        """Why a state that is not final takes no step."""
        return Obstacle("no rule applies")

    def beliefs(self, term: Any, steps: int) -> list[Json]:
        """The nodes of the belief graph that so many steps build, in their order, for the page to draw."""
        return []


class Untaught(Teachable):
    """A language of which the tools show only the steps."""

    def __init__(self, language: "Language[Any]") -> None:
        self.language = language
