"""A grade in words."""

from clair_machine.base.errors import clipped
from clair_machine.base.phrases import counted
from clair_machine.calculus.terms import Term
from clair_machine.programs.judging import Kind, place_of_difference
from clair_machine.programs.language import semantics_of
from clair_machine.seam.narration import Narrator
from clair_machine.teach.grading.checking import Fault
from clair_machine.teach.grading.grades import Grade


def summary(grade: Grade) -> str:
    """How a right reduction ends, in a few words."""
    ending = grade.ending.outcome if grade.ending else "a loop"
    return f"{counted(grade.steps, 'step')}, ending as {ending}"


def headline(fault: Fault) -> str:
    """What is wrong, in a few words."""
    kind = fault.mistake.kind
    if kind is Kind.WRONG_PROGRAM:
        return f"the program is wrong: {kind}"
    if fault.written is None and kind is not Kind.STOPPED_EARLY:
        return f"the ending is wrong: {kind}"
    return f"step {fault.step} is {'missing' if fault.written is None else 'wrong'}: {kind}"


def feedback(fault: Fault, narrator: Narrator) -> str:
    """The mistake explained, and the right step."""
    if fault.mistake.kind is Kind.WRONG_PROGRAM and isinstance(fault.written, Term):
        place = place_of_difference(fault.before, fault.written) or None
        lines = [narrator.prose(fault.mistake.explanation), "the program that was set"]
        lines += [narrator.term(fault.before, place), "what was written", narrator.term(fault.written, place)]
        return "\n".join(lines)
    right = semantics_of(narrator.language, "grading").step(fault.before)
    lines = [narrator.prose(fault.mistake.explanation), "the term before" + (", with its redex marked" * bool(right))]
    lines.append(narrator.term(fault.before, right.path if right else None))
    differing = None
    if right and isinstance(fault.written, Term) and fault.mistake.kind not in (Kind.WRONG_RULE, Kind.NOT_REACHED):
        differing = place_of_difference(right.term, fault.written) or None
    if isinstance(fault.written, str):
        lines += ["what was written", f"    {clipped(fault.written, 10 * narrator.width)}"]
    elif fault.written:
        lines += ["what was written" + ", marked where it differs" * bool(differing)]
        lines += [narrator.term(fault.written, differing)]
    if right:
        lines += [narrator.step(fault.step, right), narrator.prose(narrator.language.rules[right.rule].explanation)]
        lines += [narrator.term(right.term, differing)]
    return "\n".join(lines)
