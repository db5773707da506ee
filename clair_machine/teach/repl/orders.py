"""The commands that reduce in other orders than `stepFn`'s. They belong to CLAIR."""

from clair_machine.base.errors import ClairError
from clair_machine.base.runs import Result
from clair_machine.programs.language import semantics_of
from clair_machine.programs.redexes import MOST_CHOICES, choices, step_at
from clair_machine.programs.strategies import OWN, STRATEGIES, any_order
from clair_machine.seam.narration import Narrator
from clair_machine.teach.loops import Loop
from clair_machine.teach.repl.moving import take
from clair_machine.teach.repl.registry import Argument, command
from clair_machine.teach.repl.session import HINT, STEP, Session
from clair_machine.teach.repl.timeline import Pick

_LINES_FOR_A_CHOICE = 6


@command("strategy", "[value|normal|name]", needs_terms=True)
def strategy(session: Session, argument: Argument) -> None:
    """Show or switch the order of the steps.

    A strategy says which redex is next. `value` is call by value, the order of stepFn. `normal` takes the leftmost of
    the outermost redexes, even under a λ. `name` does so too, but only where the result is needed, and never under a λ.

    The program starts again under the new one. Only `value` can be saved as a trace.
    """
    language = session.language.teaching.under(argument.text or session.strategy or OWN)
    if argument.text:
        session.strategy, session.language = argument.text if argument.text in STRATEGIES else None, language
    restarts = session.loaded if argument.text else None
    if not (restarts and language.teaching.caveat):  # or `begin` says it
        session.tell(f"strategy: {language.teaching.caveat or 'call by value, the order of stepFn'}", HINT)
    if restarts:
        moral = session.moral
        session.begin(restarts.program._replace(language=language), restarts.given_names)
        session.moral = moral
        session.tell("at the start", STEP)
        session.show()


@command("pick", "[N]", needs_terms=True)
def pick(session: Session, argument: Argument) -> None:
    """List every redex, or reduce number N.

    Any redex will do: one under a λ, or one whose argument is no value. That is not stepFn, so the reduction can no
    longer be saved as a trace. Enter goes on by the strategy, and going back forgets the pick.
    """
    timeline, outlook = session.timeline, session.timeline.outlook()
    semantics = semantics_of(session.language, "`:pick`")
    found, has_more = choices(timeline.term, semantics.arms)
    own = None if isinstance(outlook, Result | Loop) else outlook.path
    if not found:
        session.tell("this term has no redex")
    elif not argument.text:
        narrator = Narrator(session.language, session.narrator.view._replace(height=_LINES_FOR_A_CHOICE))
        for number, (place, step) in enumerate(found, 1):
            notes = ["the next step of the strategy" if session.strategy else "stepFn's next step"] * (
                place.path == own
            )
            session.screen.say(narrator.headed(f"{number}. {step.rule if step else 'an error'}", notes), STEP)
            session.screen.say(narrator.term(timeline.term, place.path))
        if has_more:
            session.tell(f"these are only the first {MOST_CHOICES}")
        session.hint_once("`:pick N` reduces that one.")
    elif not 1 <= (number := argument.count()) <= len(found):
        raise ClairError(f"the redexes go from 1 to {len(found)}", hint="`:pick` lists them")
    elif (place := found[number - 1][0]).path == own:
        take(session, 1)
    else:
        step = step_at(timeline.term, place, semantics.arms)  # again, so that its error is raised
        assert step is not None
        timeline.take(Pick(step, any_order(semantics)))
        session.show(session.tell_steps_since(timeline.position - 1, term_is_shown=False))
