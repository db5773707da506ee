"""A run of a program in any language: named steps, bounded by fuel, and how they end."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

from attrs import asdict, field, frozen

from clair_machine.base.displayable import Displayable
from clair_machine.base.errors import ClairError, LimitError, RunError

# A state is what a language's steps change. For CLAIR it is a term, and so records call it `term` in every language.
if TYPE_CHECKING:  # the default keeps a bare `Result` valid in users' annotations
    import typing_extensions

    State = typing_extensions.TypeVar("State", default=Any)
else:
    State = TypeVar("State")

DEFAULT_FUEL = 1000


class Outcome(StrEnum):
    VALUE = "value"
    STUCK = "stuck"
    OUT_OF_FUEL = "out-of-fuel"
    TOO_LARGE = "too-large"
    ERROR = "error"


@frozen
class Result(Displayable, Generic[State]):
    """How a run ended."""

    outcome: Outcome
    steps: int
    term: State
    """The last term that was reached."""
    error: ClairError | None = field(default=None, eq=False)
    """What happened, when the outcome is `too-large` or `error`."""
    findings: Sequence[Any] = field(default=(), eq=False, repr=False)
    """What the library found in the program. A command's own reporter gathers its findings."""

    def __getstate__(self) -> dict[str, Any]:
        return asdict(self, recurse=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A result that was pickled without a field gets its default."""
        Result.__init__(self, **state)

    @property
    def cause(self) -> str | None:
        """The name of the run-time error, when the outcome is `error`."""
        return self.error.cause if isinstance(self.error, RunError) else None


class Step(Protocol):
    """What the tools know of one step."""

    @property
    def rule(self) -> str: ...

    @property
    def context(self) -> tuple[str, ...]:
        """The context rules that lead to where the rule was used, the outermost first."""

    @property
    def term(self) -> Any:
        """The state after the step."""

    @property
    def path(self) -> Any:
        """Where the step happens. Tools only hand it back to the language, as the focus of `show`."""


class Run(ABC, Generic[State]):
    """A run under way. Iterating takes its steps and gives their rules; the methods tell of the latest."""

    latest: Any
    """The latest `Step`. Only a run that was started as `detailed` needs to have it."""

    def __init__(self, start: State, fuel: int) -> None:
        if not isinstance(fuel, int) or fuel < 0:
            raise ClairError("the fuel must be a whole number, 0 or more")
        self.start = start
        self.fuel = fuel
        self.steps = 0
        self.error: ClairError | None = None
        self._numbered = zip(range(1, fuel + 1), self._reductions(), strict=False)

    def __iter__(self) -> Iterator[str]:
        with self._noting_errors():
            for self.steps, rule in self._numbered:  # noqa: B020
                yield rule

    @contextmanager
    def _noting_errors(self) -> Iterator[None]:
        try:
            yield
        except (RunError, LimitError) as error:
            self.error = error.with_traceback(None)

    def finish(self) -> Result[State]:
        """Takes the steps that are left."""
        with self._noting_errors():
            for self.steps, _ in self._numbered:  # noqa: B020
                pass
        term = self.term()
        if self.error:
            outcome = Outcome.TOO_LARGE if isinstance(self.error, LimitError) else Outcome.ERROR
        elif self._is_final(term):
            outcome = Outcome.VALUE
        else:  # Lean's evalFuel looks at the fuel before it asks for a step
            outcome = Outcome.OUT_OF_FUEL if self.steps == self.fuel else Outcome.STUCK
        return Result(outcome, self.steps, term, self.error)

    @abstractmethod
    def _reductions(self) -> Iterator[str]:
        """Takes steps for as long as any can be taken. A `RunError` or a `LimitError` ends the run."""

    @abstractmethod
    def _is_final(self, term: State) -> bool:
        """Whether this state is a finished result."""

    @abstractmethod
    def term(self) -> State:
        """The state as it now stands. Later steps do not change it."""

    def context(self) -> tuple[str, ...]:
        """The context rules of the latest step."""
        return ()
