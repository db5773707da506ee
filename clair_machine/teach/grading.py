"""Checks a whole reduction written by hand, one term a line."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from attrs import frozen

from clair_machine.calculus.runs import Result
from clair_machine.calculus.terms import Term
from clair_machine.errors import ClairError, LimitError, Source
from clair_machine.programs import Program, read_program
from clair_machine.semantics import Semantics
from clair_machine.syntax.scanning import DASH_COMMENTS, without_comments
from clair_machine.teach.judging import Kind, Mistake, judge
from clair_machine.teach.narration import Narrator
from clair_machine.trace.comparing import smallest_difference
from clair_machine.trace.reporting import counted

_ARROW = re.compile(r"^[^\S\n]*(?:--?>|=>|[→⟶⇒↦])", re.MULTILINE)
_JSON_UNIT = '"litUnit"'


class Fault(NamedTuple):
    """The first wrong step."""

    step: int
    mistake: Mistake
    line: int
    before: Term
    written: Term | None
    """None if the step is missing."""


@frozen
class Grade:
    semantics: Semantics
    fault: Fault | None = None
    ending: Result | None = None
    """How a right reduction ends, unless it ends by coming back to an earlier term."""
    steps: int = 0
    """How many are right."""


def grade(source: Source, read: Callable[[Source], Program], syntax: str | None = None) -> Grade:
    """`read` reads the first term, and so settles the semantics. Lines after the first mistake are not read."""
    lines = _lines(source)
    first = next(lines, None)
    if first and first.text.strip().startswith("#semantics") and len(first.text.split()) <= 2:
        second = next(lines, None)
        gap = "\n" * (second.first_line - first.first_line) if second else ""
        first = second and first._replace(text=first.text + gap + second.text)
    if first is None:
        raise ClairError(f"{source.name} holds no reduction", hint="write the program, and then one term a line")
    program = read(first)
    semantics, terms, number = program.semantics, [program.term], first.first_line + first.text.count("\n")
    in_json = first.text.rstrip().endswith("}")
    for line in lines:
        notation = "json" if in_json and line.text.strip() == _JSON_UNIT else syntax
        # Unchecked, since a confidence of 1.2 is a slip in the arithmetic and no reason to refuse the file.
        written = read_program(line, syntax=notation, unchecked=True, semantics=semantics.name).term
        number = line.first_line
        if mistake := judge(terms[-1], written, semantics):
            return Grade(semantics, Fault(len(terms), mistake, number, terms[-1], written), steps=len(terms) - 1)
        terms.append(written)
    return _ended(terms, semantics, number)


def _lines(source: Source) -> Iterator[Source]:
    """The lines that hold something, with spaces for comments and for an arrow in front."""
    source = source._replace(text=_ARROW.sub(lambda arrow: " " * len(arrow[0]), source.text))
    bare, start = without_comments(source, DASH_COMMENTS + "|;.*"), 0
    for number, line in enumerate(source.text.split("\n"), source.first_line):
        if text := bare[start : start + len(line)].rstrip():
            yield Source(text, source.name, number)
        start += len(line) + 1


def _ended(terms: list[Term], semantics: Semantics, line: int) -> Grade:
    *earlier, last = terms
    result = semantics.start(last, 1).finish()
    if isinstance(result.error, LimitError):
        raise result.error
    if result.steps == 0:
        ending = Result(result.outcome, len(earlier), last, result.error)
        return Grade(semantics, ending=ending, steps=len(earlier))
    if last in earlier:
        return Grade(semantics, steps=len(earlier))
    mistake = Mistake(Kind.STOPPED_EARLY, "The last term is no value, and it can still take a step.")
    return Grade(semantics, Fault(len(terms), mistake, line, last, None), steps=len(earlier))


def summary(grade: Grade) -> str:
    """How a right reduction ends, in a few words."""
    ending = grade.ending.outcome if grade.ending else "a loop"
    return f"{counted(grade.steps, 'step')}, ending as {ending}"


def feedback(fault: Fault, narrator: Narrator) -> str:
    """The mistake explained, and the right step."""
    right = narrator.semantics.step(fault.before)
    lines = [narrator.prose(fault.mistake.explanation), "the term before" + (", with its redex marked" * bool(right))]
    lines.append(narrator.term(fault.before, right.path if right else None))
    differing = None
    if right and fault.written:
        differing = smallest_difference(right.term, fault.written)[0] or None
    if fault.written:
        lines += ["what was written" + ", marked where it differs" * bool(differing)]
        lines += [narrator.term(fault.written, differing)]
    if right:
        lines += [narrator.step(fault.step, right), narrator.prose(narrator.semantics.rules[right.rule].explanation)]
        lines += [narrator.term(right.term, differing)]
    return "\n".join(lines)
