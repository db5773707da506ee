"""The redexes of the current term, among which a student can choose."""

from itertools import islice

from clair_machine.base.errors import ClairError
from clair_machine.calculus.arms import Step
from clair_machine.programs.language import semantics_of
from clair_machine.programs.redexes import Place, every_redex, step_at
from clair_machine.teach.repl.session import Session

MOST_CHOICES = 50


def choices(session: Session) -> tuple[list[tuple[Place, Step | None]], bool]:
    """The first redexes, each with its step unless that ends in an error, and whether there are more."""
    arms, term = semantics_of(session.language, "`:pick`").arms, session.timeline.term

    def attempt(place: Place) -> Step | None:
        try:
            return step_at(term, place, arms)
        except ClairError:
            return None

    places = list(islice(every_redex(term, arms), MOST_CHOICES + 1))
    return [(place, attempt(place)) for place in places[:MOST_CHOICES]], len(places) > MOST_CHOICES
