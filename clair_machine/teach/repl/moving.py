"""The commands that move through a run."""

from clair_machine.base.errors import ClairError, printable
from clair_machine.base.phrases import counted, listed
from clair_machine.base.runs import Result, Step
from clair_machine.teach.glossary import Glossary
from clair_machine.teach.loops import Loop
from clair_machine.teach.repl.registry import Argument, command
from clair_machine.teach.repl.session import STEP, Session
from clair_machine.teach.strides import Pace, Stride, rules_among, steps_from, strides, words_in

_MOST_STEPS_TOLD = 20


@command("step", "[N]")
def step(session: Session, argument: Argument) -> None:
    """Take one step, or N steps."""
    take(session, argument.count(1))


def take(session: Session, steps: int) -> None:
    def report(start: int) -> Step | None:
        if session.timeline.position - start <= _MOST_STEPS_TOLD:
            return session.tell_steps_since(start, term_is_shown=True)
        return _tell_last_step(session, start)

    session.advance(steps, report)


def _tell_last_step(session: Session, start: int) -> Step | None:
    passed = session.timeline.position - start - 1
    if passed:
        session.tell(f"({counted(passed, 'step')} not shown)")
    return session.tell_steps_since(start + passed, term_is_shown=not passed)


def take_stride(session: Session, pace: Pace) -> None:
    """Takes the next step, call, or run of steps up to a chosen rule. This is what Enter does."""
    timeline = session.timeline
    if pace == Pace() or not timeline.can_step():
        take(session, 1)
        return
    start, term = timeline.position, timeline.term

    def first_stride(most: int) -> Stride:
        glossary = Glossary(session.language, timeline.names_at(start))
        return next(strides(session.language, steps_from(session.language, term, start, most), pace, glossary))

    def report(_start: int) -> Step | None:
        if not stride.call:
            return _tell_last_step(session, start)
        taken = stride if timeline.position == stride.last else first_stride(timeline.position - start)  # a loop
        session.screen.say(session.narrator.headed(taken.heading, [taken.rules_used]), STEP)
        for defined in session.defined_between(start, timeline.position):
            session.screen.say(session.narrator.definition(defined))
        return None

    most = max(session.fuel, 1)
    stride = first_stride(most)
    steps = stride.last - start + stride.hidden  # a chosen step follows those that are not shown
    session.stops = [*(stop for stop in session.stops if stop < start), start]
    session.advance(None if steps > most or (stride.call and steps == most) else steps, report)


@command("back", "[N]")
def back(session: Session, argument: Argument) -> None:
    """Undo what Enter did, or go back N steps."""
    steps, position = argument.count(1), session.timeline.position
    if not argument.text and session.pace != Pace():
        steps = position - max((stop for stop in session.stops if stop < position), default=position - 1)
    if session.timeline.position == 0:
        session.tell("there is no earlier step")
    _return_to(session, max(session.timeline.position - steps, 0))


def _return_to(session: Session, position: int) -> None:
    session.timeline.go_back(position)
    _tell_place(session)
    session.show()


def _tell_place(session: Session) -> None:
    position = session.timeline.position
    session.tell(f"after step {position:,}" if position else "at the start", STEP)


@command("goto", "N")
def goto(session: Session, argument: Argument) -> None:
    """Go to the term after step N, or 0 for the start."""
    position = argument.count()
    if position <= session.timeline.position:
        _return_to(session, position)
    else:
        session.advance(position - session.timeline.position, lambda _: _tell_place(session))


@command("run")
def run(session: Session, _: Argument) -> None:
    """Step to the end, or until Ctrl-C."""

    def report(start: int) -> None:
        if (taken := session.timeline.position - start) > _MOST_STEPS_TOLD:
            session.tell(f"({counted(taken, 'step')} not shown: `:back` and `:goto` reach them)")
            return
        for number, before, taken_step in session.steps_since(start):
            narrator = session.narrator_at(number - 1)
            notes = narrator.notes(before, taken_step, *session.defined_between(number - 1, number))
            session.screen.say(narrator.step(number, taken_step, notes), STEP)

    session.advance(None, report)


@command("until", "RULE")
def until(session: Session, argument: Argument) -> None:
    """Step until that rule has been used."""
    rule = argument.choice("rule", session.language.rules, "`:rules` lists them")
    session.advance(None, lambda start: _tell_last_step(session, start), rule)


@command("over", needs_terms=True)
def over(session: Session, _: Argument) -> None:
    """Take the next call to its result at once.

    The next step must begin the call of a function that a `let` has named. All the calls inside it are taken too.
    """
    timeline = session.timeline
    if isinstance(outlook := timeline.outlook(), Result | Loop):
        take(session, 1)
    elif call := session.language.teaching.call(timeline.term, outlook, timeline.names_at(timeline.position)):
        take_stride(session, Pace(over=frozenset([call.name])))
    else:
        raise ClairError("the next step begins no call of a named function", hint="Enter takes that step")


@command("only", "[RULE…|calls|all]")
def only(session: Session, argument: Argument) -> None:
    """Choose how far Enter goes.

    With some rules, it goes on until one of them has been used. With `calls`, it takes a call of a named function as
    one step, up to the next call. With `all`, it takes one step again. `:step` always takes one step.
    """
    words = words_in([argument.text])
    if words == {"calls"}:
        if "calls" not in session.language.traits.shared_flags:
            raise ClairError(f"{session.language.name} has no calls", hint="name some rules; `:rules` lists them")
        session.pace = Pace(calls=True)
    elif words:
        session.pace = Pace() if words == {"all"} else Pace(rules_among(session.language, words))
    pace = session.pace
    if pace.only:
        session.tell(f"Enter goes on until {listed(sorted(pace.only))} has been used")
    elif pace.calls or pace.over:
        whose = "a named function" if pace.calls else printable(listed(sorted(pace.over)))
        session.tell(f"Enter takes a call of {whose} as one step")
    else:
        session.tell("Enter takes one step")
    if words and session.loaded:
        session.show()


@command("fuel", "[N]")
def fuel(session: Session, argument: Argument) -> None:
    """Allow one command at most N steps."""
    session.chosen_fuel = argument.count(session.fuel)
    session.tell(f"the fuel is {counted(session.fuel, 'step')} at a time")
