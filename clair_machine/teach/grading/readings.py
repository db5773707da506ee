"""Chooses how to read an answer: in a way that makes it wholly right if there is one, and else in the likeliest."""

from collections.abc import Iterator
from itertools import product

from attrs import define

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import ClairError, LimitError, UnfinishedError
from clair_machine.calculus.nodes import size
from clair_machine.calculus.omitted import agree, without_types
from clair_machine.calculus.terms import Term
from clair_machine.programs.judging import left_over
from clair_machine.teach.grading.checking import Fault, Progress, advanced, begun, ended
from clair_machine.teach.grading.layout import ONE_STEP
from clair_machine.teach.grading.pieces import Piece, Scope, Sheet

_ALWAYS_JOINED, _MOST_JOINED, _SHORT_TEXT = 4, 30, 400


@define(slots=False)
class Readings:
    sheet: Sheet
    program_scope: Scope
    exercise: Term | None = None
    """The program that was set, which the answer may leave out."""

    def is_program(self, term: Term) -> bool:
        """Whether `term` may be the first of the answer."""
        return self.exercise is None or agree(self.exercise, term)

    def best(self) -> Progress | None:
        """A wholly right reading, or else the right start that the likeliest reading is to go on from.

        The search follows right steps only, and never comes twice to one place with one term.
        """
        seen: set[tuple[int, int, Term]] = set()
        furthest = None
        pending = [self._beginnings()]
        while pending:
            progress = next(pending[-1], None)
            if progress is None:
                pending.pop()
            elif (key := (progress.position, progress.steps, progress.term)) not in seen:
                seen.add(key)
                if progress.position < len(self.sheet.fragments):
                    pending.append(self._right_steps(progress))
                elif self._is_borne_out(progress) and not isinstance(ended(progress, self.sheet), Fault):
                    return progress
                if progress.steps and (furthest is None or progress.position > furthest.position):
                    furthest = progress
        return None if self._is_marked else furthest

    def _is_borne_out(self, whole: Progress) -> bool:
        """Lines side by side read as an application, so something must show that they are meant as one term.

        That is a step, the exercise, or the word "stuck" or "error" after a last line that is a value.
        """
        sheet = self.sheet
        if whole.steps or self.exercise:
            return True
        if not {"stuck", "error"} & {*sheet.endings}:
            return False
        last = self._shortest(len(sheet.fragments) - 1, Scope()).term
        return isinstance(last, Term) and last.is_value

    def _beginnings(self) -> Iterator[Progress]:
        for start in self.sheet.starts(0) if self.sheet.fragments else ():
            for piece in _first_few(self.sheet.terms(0, start, self.program_scope)):
                if isinstance(piece.term, Term) and self.is_program(piece.term):
                    yield begun(piece, self.exercise or piece.term)
        if self.exercise:
            yield Progress(self.exercise)

    def _right_steps(self, progress: Progress) -> Iterator[Progress]:
        sheet, first = self.sheet, progress.position
        is_single = sheet.fragments[first].claim.most == 1
        for latest, start in product([False] if is_single else [False, True], sheet.starts(first)):
            pieces = sheet.terms(first, start, progress.scope(sheet.semantics, latest=latest))
            for piece in pieces if is_single else _first_few(pieces):
                if latest and not piece.names_used:
                    continue
                try:
                    further = advanced(progress, piece, sheet, diagnose=False)
                except LimitError:
                    raise
                except ClairError:  # it cannot be decided, which matters only if this reading is the likeliest
                    break
                if not further.fault:
                    yield further
                if is_single and _size(further.term) >= self._largest_after(progress, first):  # more text is more term
                    break

    def _largest_after(self, progress: Progress, first: int) -> int:
        right = self.sheet.semantics.step(progress.term)
        may_restate = self.sheet.fragments[first].claim.least == 0 or progress.names
        return max(_size(right.term) if right else 0, _size(progress.term) if may_restate else 0)

    @cached_property
    def _is_marked(self) -> bool:
        """Whether arrows or labels show where the steps start. The arrows of a term's own syntax do not count."""
        sheet, first, follows_term = self.sheet, 0, False
        if not any(fragment.is_marked for fragment in sheet.fragments[1:]):
            return False
        while first < len(sheet.fragments):
            fragment = sheet.fragments[first]
            is_sign = sheet.starts(first) == [fragment.doubtful_start]
            is_numbered = fragment.has_label and not is_sign and fragment.claim == ONE_STEP  # which `Answer:` is not
            if follows_term and (fragment.has_arrow or is_numbered):
                return True
            piece = self._shortest(first, Scope())
            first, follows_term = piece.stop, isinstance(piece.term, Term)
        return False

    def likeliest(self, progress: Progress | None) -> Piece:
        """The next piece after `progress`, or the first."""
        sheet, first = self.sheet, progress.position if progress else 0
        scope = progress.scope(sheet.semantics) if progress else self.program_scope
        if self._is_marked:
            piece = self._up_to_a_mark(first, scope)
            if progress or piece.stop < len(sheet.fragments):
                return piece
        piece = self._shortest(first, scope)
        if isinstance(piece.term, Term):
            for longer in sheet.terms(first, self._start_of(piece), scope):
                if longer.stop > piece.stop:
                    if self._stands_alone(piece, scope):
                        break
                    piece = longer
        return piece

    def _start_of(self, piece: Piece) -> int:
        return self.sheet.fragments[piece.stop - 1].end - len(piece.text)

    def _stands_alone(self, before: Piece, scope: Scope) -> bool:
        """Whether the line after `before` can be taken for a step of its own."""
        line = self._shortest(before.stop, scope._replace(unchecked=True, is_program=False)).term
        if isinstance(line, Term):
            return True
        is_indented = self.sheet.fragments[before.stop].column > self.sheet.fragments[before.first].column
        return not is_indented and isinstance(before.term, Term) and left_over(before.term, line) is not None

    def _up_to_a_mark(self, first: int, scope: Scope) -> Piece:
        """The longest term that takes in only lines with no mark."""
        piece = self._shortest(first, scope)
        if isinstance(piece.term, ClairError):
            return piece
        start, stop = self._start_of(piece), self._next_mark(piece.stop)
        if isinstance((whole := self.sheet.piece(first, stop, start, scope)).term, Term):
            return whole
        for longer in self.sheet.terms(first, start, scope):
            piece = longer
            if self._next_mark(piece.stop) == piece.stop:
                break
        return piece

    def _next_mark(self, index: int) -> int:
        fragments = self.sheet.fragments
        return next((at for at in range(index, len(fragments)) if fragments[at].is_marked), len(fragments))

    def _shortest(self, first: int, scope: Scope) -> Piece:
        """The shortest term that starts here. If there is none, the piece that best shows why."""
        sheet, fragments = self.sheet, self.sheet.fragments
        starts = sheet.starts(first)
        for start in starts:
            if piece := next(sheet.terms(first, start, scope), None):
                return piece
        later = range(first + 1, len(fragments))
        mark = next((at for at in later if fragments[at].starts_line and fragments[at].is_marked), len(fragments))
        for piece in sheet.attempts(first, starts[0], scope):
            if piece.stop > mark:
                break
            if not isinstance(piece.term, UnfinishedError):
                return piece
        if mark == len(fragments) and not fragments[first].is_marked:
            mark = next((at for at in later if fragments[at].starts_line), mark)
        return sheet.piece(first, mark, starts[0], scope)


def _size(term: Term) -> int:
    """The size of a term apart from its types, which an answer may write or leave out."""
    return size(without_types(term))


def _first_few(pieces: Iterator[Piece]) -> Iterator[Piece]:
    """Where no size is expected of a term, every later line could be one more argument of it. This sets an end."""
    for count, piece in enumerate(pieces, 1):
        yield piece
        if count >= (_MOST_JOINED if len(piece.text) < _SHORT_TEXT else _ALWAYS_JOINED):
            return
