"""The state of the stepper, and how it tells of a term, a step and an ending."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Protocol

from attrs import Factory, define

from clair_machine.base.errors import ClairError, Source
from clair_machine.base.marks import LANDED_START
from clair_machine.base.phrases import counted
from clair_machine.base.runs import Outcome, Result, Step
from clair_machine.seam.findings import Finding
from clair_machine.seam.language import Language, Program, fuel_for
from clair_machine.seam.narration import Narrator
from clair_machine.seam.options import Definition, Options, View
from clair_machine.teach.loops import Loop
from clair_machine.teach.repl.timeline import Timeline
from clair_machine.teach.strides import Pace

STEP, GOOD, BAD, HINT = "cyan", "green", "red", "magenta"
_TALLEST_TERM = 30


class Screen(Protocol):
    def width(self) -> int: ...

    def say(self, text: str, colour: str | None = None) -> None:
        """`text` may hold the marks of `display`."""

    def complain(self, error: ClairError) -> None: ...

    def warn(self, finding: Finding) -> None: ...


@define
class Session:
    screen: Screen
    language: Language[Any]
    """The one in force, which a loaded file or a lesson may have brought."""
    chosen: str
    """The language that the user asked for. It reads the files that name none."""
    options: Options = Factory(Options)
    chosen_fuel: int | None = None
    view: View = Factory(lambda: View(height=_TALLEST_TERM))
    definitions: dict[str, Any] = Factory(dict)
    loaded: Timeline | None = None
    strategy: str | None = None
    """The order of steps that the user asked for, if it is not the language's own."""
    expand: bool = False
    pace: Pace = Factory(Pace)
    """How far Enter goes."""
    stops: list[int] = Factory(list)
    """The positions from which Enter took a stride, for `:back` to return to."""
    guessing: bool = False
    lesson: int = 0
    moral: str | None = None
    """What the lesson has to say once its term has been reduced."""
    finished: bool = False
    _hinted: set[str] = Factory(set)

    @property
    def fuel(self) -> int:
        return fuel_for(self.language, self.chosen_fuel)

    @property
    def narrator(self) -> Narrator:
        return self.narrator_at(self.loaded.position if self.loaded else 0)

    def narrator_at(self, position: int) -> Narrator:
        """For the state after that many steps, and the step that leaves it."""
        view, language = self.view._replace(width=self.screen.width()), self.language
        if self.loaded and not (self.expand or view.indices):
            view = view._replace(names=self.loaded.names_at(position))
        if self.loaded and (pick := self.loaded.picks.get(position + 1)):
            language = pick.language
        return Narrator(language, view)

    @property
    def timeline(self) -> Timeline:
        if self.loaded is None:
            raise ClairError("there is no term yet", hint=self.language.traits.wording.how_to_begin)
        return self.loaded

    def tell(self, sentence: str, colour: str | None = None) -> None:
        self.screen.say(self.narrator.wrapped(sentence), colour)

    def hint_once(self, sentence: str) -> None:
        if sentence not in self._hinted:
            self._hinted.add(sentence)
            self.screen.say(self.narrator.prose(sentence, ""), HINT)

    def options_for(self, language: Language[Any]) -> Options:
        """The session's options, without a world that is not meant for that language."""
        world = self.options.world if "world" in language.traits.shared_flags else None
        return self.options._replace(world=world, definitions=self.definitions)

    def read_term(self, source: Source, *, unchecked: bool = False, first: Mapping[str, Any] | None = None) -> Any:
        """Reads the argument of a command, in the language that is in force whatever the text says.

        It may use the names that are shown and those of `:let`. The names in `first` outrank both.
        """
        options = self.options_for(self.language)
        options = options._replace(semantics=self.language.name, unchecked=unchecked or options.unchecked)
        named = {each.name: each.term for each in self.loaded.names_at(self.loaded.position)} if self.loaded else {}
        return self.language.read(
            source, options._replace(definitions={**named, **self.definitions, **(first or {})})
        ).term

    def begin(self, program: Program, names: Iterable[Definition] = ()) -> None:
        """Opens a program, under the chosen strategy and pace as far as they suit its language."""
        language = program.language
        if language.name != self.language.name:
            self.tell(f"the semantics is now {language.name}")
        if self.strategy:
            try:
                language = language.teaching.under(self.strategy)
            except ClairError:
                self.use_own_order()
        if not self.pace.only <= language.rules.keys() or (
            self.pace.calls and "calls" not in language.traits.shared_flags
        ):
            self.use_every_step()
        self.language, self.moral, self.stops = language, None, []
        self.loaded = Timeline(program._replace(language=language), names)
        if language.teaching.caveat:
            self.tell(f"strategy: {language.teaching.caveat}", HINT)

    def use_own_order(self) -> None:
        """Makes the next program take its language's own steps."""
        if self.strategy:
            self.strategy = None
            self.tell("the strategy is the language's own again")

    def use_every_step(self) -> None:
        if self.pace != Pace():
            self.pace = Pace()
            self.tell("Enter takes one step again")

    def show(self, arrival: Step | None = None) -> None:
        """Shows the state, with the place of its next step marked or its ending explained.

        `arrival` is the step that was just told, whose values are marked where they landed.
        """
        timeline = self.timeline
        outlook = timeline.outlook()
        narrator = self.narrator
        if isinstance(outlook, Result | Loop):
            texts = [narrator.landing(timeline.term, arrival), narrator.term(timeline.term)]
        else:
            texts = [narrator.term(timeline.term, self._focus_of(outlook), arrival)]
        for text in filter(None, texts):
            self.screen.say(text)
            if LANDED_START in text:
                self.hint_once("‹ › marks where the value landed.")
        if isinstance(outlook, Result | Loop):
            self.tell_ending(outlook)
        elif not self.lesson:
            self.hint_once(self.language.traits.wording.how_to_step)

    def _focus_of(self, step: Step) -> Any:
        """The place of the step, or of the whole call that Enter would take."""
        timeline, pace = self.timeline, self.pace
        call = self.language.teaching.call(timeline.term, step, timeline.names_at(timeline.position))
        return call.focus if call and (pace.calls or pace.passes_over(call.name)) else step.path

    def tell_ending(self, ending: Result[Any] | Loop) -> None:
        if isinstance(ending, Loop):
            self.tell(ending.phrase(self.language.traits.wording.noun), BAD)
        else:
            verdict, culprit = self.narrator.verdict_and_culprit(ending)
            self.screen.say(verdict, GOOD if ending.outcome is Outcome.VALUE else BAD)
            if culprit and self.language.teaching.obstacle(ending.term).focus:  # or it is the term just shown
                self.screen.say(culprit)
            if ending.outcome is Outcome.VALUE:
                self.hint_once(self.language.traits.wording.at_the_end)
            if ending.outcome is Outcome.STUCK:
                self.hint_once("Stuck means no value, and yet no rule fits. `:why` shows the premise that fails.")
        if picks := self.timeline.picks:
            self.tell(f"you picked {counted(len(picks), 'step')} on the way, so this is not stepFn's reduction", HINT)
        elif self.language.teaching.caveat:
            self.tell(f"this was {self.language.teaching.caveat}", HINT)
        if self.moral:
            self.screen.say("\n" + self.narrator.prose(self.moral, ""))
            self.moral = None

    def steps_since(self, position: int) -> Iterator[tuple[int, Any, Step]]:
        """Each step that led from there to here, with its number and the state before it."""
        return self.timeline.steps(position, self.timeline.position)

    def defined_between(self, start: int, stop: int) -> tuple[Definition, ...]:
        return self.narrator_at(stop).view.names[len(self.narrator_at(start).view.names) :]

    def tell_steps_since(self, position: int, *, term_is_shown: bool) -> Step | None:
        """Tells each step at length. It gives the last, if the places where its values landed are worth marking."""
        arrival = None
        for number, before, step in self.steps_since(position):
            narrator, defined = self.narrator_at(number - 1), self.defined_between(number - 1, number)
            if (not term_is_shown or number > position + 1) and (text := narrator.term(before, step.path, arrival)):
                self.screen.say(text)
            notes = ["your pick, which is not stepFn"] if number in self.timeline.picks else None
            if defined:
                self.screen.say(
                    narrator.step(number, step, [*narrator.notes(before, step, *defined), *(notes or ())]), STEP
                )
                self.screen.say(self.narrator_at(number).definition(*defined))
                self.hint_once("From here on the function is shown by its name. `:expand` writes it out.")
                self.screen.say("")
            else:
                self.screen.say(narrator.step(number, step, notes), STEP)
                self.screen.say(narrator.commentary(before, step) + "\n")
            arrival = None if defined else step
        return arrival

    def advance(self, steps: int | None, report: Callable[[int], Step | None], until: str | None = None) -> None:
        """Takes that many steps, or with None all that the fuel allows.

        `report` is given where they started, and gives the `arrival` for `show`.
        """
        timeline = self.timeline
        start = timeline.position
        if isinstance(outlook := timeline.outlook(), Result | Loop):
            self.tell_ending(outlook)
            self.tell("there is no further step: `:back` returns, or type another term")
            return
        most = self.fuel if steps is None else max(self.fuel, timeline.furthest - start, 1)
        with _ctrl_c_noted() as halted:
            found = timeline.go_forward(start + min(most, most if steps is None else steps), until, halted)
        taken, arrival = timeline.position - start, None
        if halted():
            self.screen.say("")  # ends the line on which the terminal wrote ^C
        elif taken > 0:
            arrival = report(start)
        self.show(arrival)
        if halted():
            self.tell(f"interrupted after step {timeline.position:,}; you can go on from here", BAD)
        elif not found and taken != steps and timeline.can_step():
            unfinished = self.language.traits.wording.unfinished
            more = "`:run` goes on, and `:fuel N` allows more steps at a time"
            self.tell(f"out of fuel after {counted(timeline.position, 'step')}, {unfinished}: {more}", BAD)
        if until and not found:
            self.tell(f"no step on the way used {until}")


@contextmanager
def _ctrl_c_noted() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C is only noted, so that a run can stop between two steps. A second one interrupts."""
    presses: list[int] = []

    def note(number: int, _frame: object) -> None:
        presses.append(number)
        if len(presses) > 1:
            raise KeyboardInterrupt

    may_handle = threading.current_thread() is threading.main_thread()
    earlier = signal.signal(signal.SIGINT, note) if may_handle else None
    try:
        yield lambda: bool(presses)
    finally:
        if may_handle:
            signal.signal(signal.SIGINT, earlier)
