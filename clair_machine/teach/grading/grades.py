"""Grades one answer: its verdict, its wrong steps, and its score."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from attrs import frozen

from clair_machine.base.errors import ClairError, Source, clipped
from clair_machine.base.runs import DEFAULT_FUEL, Outcome, Result
from clair_machine.calculus.free_names import declared_in
from clair_machine.calculus.nodes import distinct, leaves
from clair_machine.calculus.omitted import agree
from clair_machine.calculus.terms import Term
from clair_machine.programs.judging import Kind, place_of_difference
from clair_machine.programs.reading import HOW_TO_SWITCH, NAMES, TermProgram, semantics_named, without_directive
from clair_machine.programs.semantics import LEAN, Semantics
from clair_machine.seam.findings import Code, place_in
from clair_machine.seam.teachable import Mistake
from clair_machine.teach.grading.checking import Fault, Progress, advanced, begun, ended
from clair_machine.teach.grading.cleaning import Cleaned, semantics_line, without_remarks, without_top
from clair_machine.teach.grading.pieces import Piece, Scope, Sheet
from clair_machine.teach.grading.readings import Readings
from clair_machine.teach.grading.substitutions import without_substitutions

_OTHER_SEMANTICS = Code("other-semantics", "An answer names another semantics than the exercise has.")
_SKIPPED_HEADING = Code("skipped-heading", "Lines above the program are skipped as a heading.")
_DASH_AS_BULLET = Code("dash-as-bullet", "The work is right only if a dash is no minus sign.")

_HOW_TO_WRITE = "each step is one whole term, and a remark goes after `--`"
_MISPLACED = (Kind.WRONG_REDEX, Kind.SKIPPED_STEP, Kind.INSIDE_LAMBDA, Kind.INSIDE_BELIEF, Kind.INSIDE_INJECTION)


class Score(NamedTuple):
    right: int
    out_of: int

    @property
    def percent(self) -> int:
        """Rounded down, so that only right work has 100."""
        return 100 * self.right // self.out_of


@frozen
class Grade:
    semantics: Semantics
    faults: tuple[Fault, ...] = ()
    """The first, or all of them if the answer is scored."""
    ending: Result | None = None
    """How a right reduction ends, unless it ends by coming back to an earlier term."""
    steps: int = 0
    """How many were judged."""
    score: Score | None = None
    heading: str = ""

    @property
    def fault(self) -> Fault | None:
        return self.faults[0] if self.faults else None


@frozen(kw_only=True)
class Grader:
    """How answers are read, and what they are held to."""

    syntax: str | None = None
    unchecked: bool = False
    semantics: str | None = None
    world: Mapping[str, Any] | None = None
    exercise: TermProgram | None = None
    scored: bool = False
    """Whether to go on after a mistake."""

    def grade(self, source: Source) -> Grade:
        cleaned, semantics = self._prepared(source)
        exercise = self.exercise.term if self.exercise else None
        sheet = Sheet(cleaned, semantics, self.syntax, declared_in(exercise) if exercise else ())
        if not sheet.fragments and not (exercise and sheet.endings):
            raise ClairError(f"{source.name} holds no reduction", hint="write the program, and then one term a line")
        readings = Readings(sheet, Scope(unchecked=self.unchecked or bool(exercise), is_program=True), exercise)
        progress = readings.best() or self._beginning(readings)
        while progress.position < len(sheet.fragments) and self._goes_on(progress):
            piece = readings.likeliest(progress)
            progress = advanced(progress, piece, sheet)
            if progress.fault and progress.fault.mistake.kind is Kind.UNREADABLE and not self.scored:
                raise _advised(piece, is_program=False)
        if cleaned.headings:
            opens_with_arrow = any(first.has_arrow for first in sheet.fragments[:1])
            lacks_program = opens_with_arrow or not (progress.steps or sheet.endings)
            _tell_of_headings(cleaned, is_doubtful=not exercise and lacks_program)
        grade = self._graded(progress, sheet, " / ".join(cleaned.headings))
        if grade.fault:
            _refuse_second_exercise(sheet)
        else:
            _tell_of_lone_dash(progress, sheet)
        return grade

    def _prepared(self, source: Source) -> tuple[Cleaned, Semantics]:
        # The directive may stand below a heading, so prose is told from terms by the words of the widest language.
        keywords = {word for word in semantics_named(NAMES[-1]).reader.words if word.islower()}
        parts = distinct(self.exercise.term) if self.exercise else ()
        strings = [leaf for part in parts for leaf in leaves(part) if isinstance(leaf, str)]
        bare = without_substitutions(without_remarks(source, keywords, strings))
        directive = semantics_line(bare)
        declared = without_directive(directive)[1] if directive else None
        cleaned = without_top(bare, source.text, keywords, declared_in(self.exercise.term) if self.exercise else ())
        if not self.exercise:
            return cleaned, semantics_named(self.semantics or declared or LEAN.name, self.world)
        semantics = self.exercise.semantics
        if declared not in (None, semantics.name):
            message = (
                f"{source.name} asks for the {declared} semantics, but is graded under {semantics.name}, as was set"
            )
            _OTHER_SEMANTICS.report(message)
        return cleaned, semantics

    def _beginning(self, readings: Readings) -> Progress:
        sheet, exercise = readings.sheet, readings.exercise
        if exercise and not sheet.fragments:
            return Progress(exercise)
        piece = readings.likeliest(None)
        if isinstance(piece.term, Term) and readings.is_program(piece.term):
            return begun(piece, exercise or piece.term)
        if exercise is None:
            raise _advised(piece, is_program=True)
        left_out = Progress(exercise)
        piece = readings.likeliest(left_out)
        fault = advanced(left_out, piece, sheet).fault
        if sheet.fragments[0].has_arrow or not fault or _is_meant_as_step(fault, sheet.semantics):
            return left_out
        mistake = Mistake(Kind.WRONG_PROGRAM, "This is neither the program that was set nor its first step.")
        return Progress(exercise, piece, fault=fault._replace(step=0, mistake=mistake))

    def _goes_on(self, progress: Progress) -> bool:
        return not progress.fault or (self.scored and progress.fault.step > 0)

    def _graded(self, progress: Progress, sheet: Sheet, heading: str) -> Grade:
        faults = [earlier.fault for earlier in progress.history() if earlier.fault][::-1]
        right, out_of, ending = progress.steps - sum(fault.step > 0 for fault in faults), progress.steps, None
        if self._goes_on(progress):
            ending = ended(progress, sheet)
        if isinstance(ending, Fault):
            faults.append(ending)
            ending = None
            out_of += _steps_left(progress.term, sheet.semantics) if self.scored else 0
        elif self.scored and ending and (slip := progress.fault):  # any value would do better than to stop honestly
            out_of += _steps_left(slip.before, sheet.semantics) - 1
        if not out_of:
            right, out_of = (0, _steps_left(progress.term, sheet.semantics)) if faults else (1, 1)
        score = Score(right, out_of) if self.scored else None
        return Grade(sheet.semantics, tuple(faults), ending, progress.steps, score, heading)


def _is_meant_as_step(fault: Fault, semantics: Semantics) -> bool:
    """Whether a first line that is not the program is more like a try at step 1 than like another program."""
    if not isinstance(fault.written, Term) or fault.written.is_value or fault.mistake.kind in _MISPLACED:
        return True
    right = semantics.step(fault.before)
    if right is None:
        return False
    written = fault.written
    to_step, to_program = (len(place_of_difference(term, written)) for term in (right.term, fault.before))
    return agree(right.term, written) or to_step > to_program


def _steps_left(term: Term, semantics: Semantics) -> int:
    """What it costs to stop at `term`: the steps to its ending, and one where there are none or there is no end."""
    result = semantics.start(term, DEFAULT_FUEL).finish()
    return 1 if result.outcome is Outcome.OUT_OF_FUEL else max(result.steps, 1)


def _tell_of_headings(cleaned: Cleaned, *, is_doubtful: bool) -> None:
    name = cleaned.source.name
    if is_doubtful:
        message = f"{name}: `{clipped(cleaned.headings[-1])}` is no term, and what follows it may lack its program"
        raise ClairError(message, hint="put a heading after `--`, or give the exercise with --program")
    _SKIPPED_HEADING.report(f"skipped as a heading: {clipped(' / '.join(cleaned.headings), 100)}", place_in(name))


def _refuse_second_exercise(sheet: Sheet) -> None:
    """Its program would be marked as a wrong step of the first."""
    for fragment in sheet.fragments[1:]:
        if (line := fragment.exercise_line) is not None:
            message = f"{sheet.source.name}:{sheet.source.first_line + line}: a second exercise begins here"
            raise ClairError(message, hint="put each reduction in a file of its own")


def _tell_of_lone_dash(right: Progress, sheet: Sheet) -> None:
    """In `5 - 1` above `- 4`, the work is right only if the dash is no sign."""
    for piece in (earlier.piece for earlier in right.history()):
        if piece and piece.text[0].isdigit() and piece.first == 1 and sheet.has_lone_dash(1):
            place = place_in(sheet.source.name, sheet.line_of(1))
            _DASH_AS_BULLET.report("the dash is read as a bullet, and not as a minus sign", place)


def _advised(piece: Piece, *, is_program: bool) -> ClairError:
    error = piece.term
    assert isinstance(error, ClairError)
    if not is_program and HOW_TO_SWITCH in (error.hint or ""):  # the program has settled the semantics
        error.hint = None
    if not is_program and ":=" in piece.text:
        error.hint = "write the term with the substitution carried out; a note such as `[x := 1]` may follow it"
    if "expected the end" in error.message or "ends here" in error.message:
        error.hint = error.hint or _HOW_TO_WRITE
    return error
