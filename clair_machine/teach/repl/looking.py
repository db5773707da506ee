"""The commands that look at the term and the rules, and leave the place as it is."""

from typing import Any

from clair_machine.base.errors import ClairError, Origin, Source
from clair_machine.base.runs import Outcome, Result
from clair_machine.calculus.free_names import declared_in, free_variable
from clair_machine.calculus.terms import Term
from clair_machine.checker.derivations import at_grade
from clair_machine.programs.language import semantics_of
from clair_machine.seam.findings import abridged
from clair_machine.seam.narration import Narrator
from clair_machine.teach.loops import Loop
from clair_machine.teach.repl.registry import Argument, command
from clair_machine.teach.repl.session import HINT, STEP, Session

_MOST_WARNINGS = 8


@command("why")
def why(session: Session, _: Argument) -> None:
    """Derive the last step, or say why there is none.

    A step is one computation rule, used on the redex, and then a context rule for each term around the redex.
    """
    timeline, narrator = session.timeline, session.narrator
    how = session.language.traits.wording.derivation
    outlook = timeline.outlook()
    if isinstance(outlook, Result) and outlook.outcome is Outcome.STUCK:
        session.screen.say(narrator.derivation(timeline.term, None))
    elif isinstance(outlook, Result) and (outlook.error or not timeline.position):
        session.screen.say(narrator.ending(outlook))
    elif not isinstance(outlook, Result | Loop) and not timeline.position:
        session.tell(f"no step has been taken; this is why step 1 will hold{how}", STEP)
        session.screen.say(narrator.derivation(timeline.term, outlook))
    else:
        for number, before, step in session.steps_since(timeline.position - 1):
            session.tell(f"why step {number:,} holds{how}", STEP)
            session.screen.say(session.narrator_at(number - 1).derivation(before, step))


def read_here(session: Session, source: Source, *, as_guess: bool = False) -> Any:
    """Reads a term that may use the open program's free names. In a guess, a name means what it does on the screen."""
    term = session.loaded.program.term if session.loaded else None
    names = declared_in(term) if isinstance(term, Term) else ()
    free = {name: free_variable(name, names, index, Origin(source, 0)) for index, name in enumerate(names)}
    shown = _names_in_a_guess(session) if as_guess else {}
    return session.read_term(source, unchecked=as_guess, first=free | shown)


def _names_in_a_guess(session: Session) -> dict[str, Any]:
    """Those on the screen, and the one that the step to be guessed defines."""
    timeline, names = session.timeline, session.narrator.view.names
    outlook, known = timeline.outlook(), timeline.names_at(timeline.position)
    coming = None if isinstance(outlook, Result | Loop) else session.language.teaching.defines(outlook, known)
    return {each.name: each.term for each in (*names, coming) if each}


def subject(session: Session, argument: Argument) -> Any:
    """The term after the command, or else the current one."""
    return read_here(session, argument.source) if argument.text else session.timeline.term


@command("type", "[TERM]", needs_terms=True)
def type_of(session: Session, argument: Argument) -> None:
    """Show the type of the term, or of another."""
    judgement = semantics_of(session.language, "`:type`").check(subject(session, argument))
    grade = at_grade(judgement.confidence)
    session.screen.say(
        Narrator(session.language, session.narrator.view._replace(indices=False)).term(judgement.type) + grade
    )
    # The term may not be as it was written, so the places are left out.
    warnings = dict.fromkeys(warning._replace(origin=None) for warning in judgement.warnings)
    for warning in abridged(warnings, _MOST_WARNINGS):
        session.tell(f"warning: {warning}", HINT)
    if grade:
        session.hint_once("After the @ is the confidence that the typing rules give to the term as a whole.")


@command("show", "[all]")
def show(session: Session, argument: Argument) -> None:
    """Show the term again, or all of it written out."""
    if not argument.text:
        session.show()
        return
    argument.choice("way to show a term", ["all"])
    outlook = session.timeline.outlook()
    is_partial = session.language.traits.records_changes  # then a focus would show only the part that the step is about
    focus = None if is_partial or isinstance(outlook, Result | Loop) else outlook.path
    session.screen.say(session.language.show(session.timeline.term, session.narrator.view._replace(budget=None), focus))


@command("indices", "[on|off]", needs_terms=True)
def indices(session: Session, argument: Argument) -> None:
    """Switch between names and de Bruijn indices.

    The machine has no names. A variable is a number that counts the binders between it and its own: #0 belongs to the
    nearest λ, let or branch, #1 to the next one out. With indices on, a substitution shows its shifts.
    """
    if "indices" not in session.language.traits.shared_flags:
        raise ClairError(f"{session.language.name} has no de Bruijn indices")
    wanted = argument.choice("setting", ["on", "off"]) == "on" if argument.text else not session.view.indices
    session.view = session.view._replace(indices=wanted)
    if wanted:
        session.tell("de Bruijn indices are shown: #0 is the variable of the nearest binder, #1 of the next one out")
    else:
        session.tell("names are shown")
    if session.loaded:
        session.show()


@command("rules", "[RULE]")
def rules(session: Session, argument: Argument) -> None:
    """List the rules, or explain one."""
    known, narrator = session.language.rules, session.narrator
    if argument.text:
        rule = known[argument.choice("rule", known, "`:rules` lists them")]
        session.tell(f"{rule.name}, a {'context' if rule.is_context else 'computation'} rule", STEP)
        session.screen.say(f"{narrator.formula('    ', rule)}\n{narrator.prose(rule.explanation)}")
        return
    computing = [rule for rule in known.values() if not rule.is_context]
    margin = max(len(rule.name) for rule in computing) + 4
    session.tell(session.language.traits.wording.about_rules, STEP)
    for rule in computing:
        session.screen.say(narrator.formula(f"  {rule.name}".ljust(margin), rule))
    if contexts := [name for name, rule in known.items() if rule.is_context]:
        session.tell("context rules say where in a term the work happens", STEP)
        session.screen.say(narrator.prose(" ".join(contexts)))
    session.hint_once("`:rules NAME` explains one.")
