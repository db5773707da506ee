"""A fuzz target that is an external command. It answers each line of JSON with the next term, or with `null`."""

import signal
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.files import source_from
from clair_machine.base.json_text import load_json
from clair_machine.calculus.terms import Term
from clair_machine.conformance.fuzzing.process import Process
from clair_machine.conformance.fuzzing.targets import Answer, Question, TargetDied, TargetError, TargetHung
from clair_machine.programs.semantics import Semantics
from clair_machine.syntax.json_terms import encodes

_PROTOCOL = "answer each term with one line, the next term as JSON or null, and print all else to standard error"
_FIRST_PATIENCE = 1.0
_PROMPTLY = 0.3
_TO_SAY_GOODBYE = 1.0
_SHORTEST_TIMEOUT = 1.0
_HURRIED_MARGIN = 3


class Stepper:
    """Sends terms to the command and reads its answers.

    One process answers everything, if it can. A process that stays silent may be buffering its output, so its input is
    closed to make it flush, and the next questions go to a new process.
    """

    label = "the stepper"

    def __init__(self, command: str, semantics: Semantics, timeout: float) -> None:
        self._command = command
        self._decoder = semantics.decoder
        self._timeout = timeout
        self._patience = _FIRST_PATIENCE
        """How long a silence may last before the input is closed."""
        self._process: Process | None = None
        self._slowest = 0.0
        """The longest wait for an answer, which includes the time that the command takes to start."""
        self._is_hurried = False

    def __enter__(self) -> "Stepper":
        return self

    def __exit__(self, *_: object) -> None:
        self._dismiss()

    def ask(self, questions: Sequence[Question]) -> Iterator[Answer]:
        if self._process and self._process.input_closed:
            self.finish()
        process = self._process = self._process or Process(self._command)
        process.send("".join(question.text + "\n" for question in questions))
        if self._patience == 0 or self._is_hurried:
            process.close_input()
        return (Answer(self._successor(process, question), question.term.is_value) for question in questions)

    def finish(self) -> None:
        if process := self._process:
            process.close_input()
            with suppress(TimeoutError):
                deadline = time.monotonic() + _TO_SAY_GOODBYE
                while time.monotonic() < deadline and (line := process.line(_TO_SAY_GOODBYE)) is not None:
                    if line.strip():
                        extra = clipped(line.decode(errors="replace"))
                        message = f"the stepper printed rubbish: more lines than it was given terms, such as `{extra}`"
                        raise self._failure(TargetError(message, hint=_PROTOCOL), process, None)
                process.status(_TO_SAY_GOODBYE)
            self._dismiss()

    @contextmanager
    def hurried(self, wanted: bool) -> Iterator[None]:
        before = self._is_hurried
        self._is_hurried |= wanted
        try:
            yield
        finally:
            self._is_hurried = before

    def _dismiss(self) -> None:
        if self._process:
            self._process.kill()
        self._process = None

    def _successor(self, process: Process, question: Question) -> Term | None:
        asked, timeout = time.monotonic(), self._timeout
        if self._is_hurried:
            timeout = min(timeout, max(_SHORTEST_TIMEOUT, _HURRIED_MARGIN * self._slowest))
        try:
            line = process.line(timeout) if self._is_hurried else self._line(process)
        except TimeoutError:
            if process.status(0) is None:
                message = f"the stepper hangs: it gave no answer in {timeout:g} s"
                hint = "if it is only slow, allow it more with --timeout SECONDS"
                raise self._failure(TargetHung(message, hint=hint), process, question) from None
            line = None
        if line is None:
            raise self._failure(TargetDied(f"the stepper died: {_fate(process)}"), process, question)
        if not self._is_hurried:
            self._slowest = max(self._slowest, time.monotonic() - asked)
        try:
            return self._decoded(line, question)
        except ClairError as error:
            printed = clipped(line.decode(errors="replace").strip(), 200)
            message = f"the stepper printed rubbish: {error.message}\n  it printed: {printed or '(an empty line)'}"
            raise self._failure(TargetError(message, hint=_PROTOCOL), process, question) from None

    def _line(self, process: Process) -> bytes | None:
        if process.input_closed or self._patience >= self._timeout:
            return process.line(self._timeout)
        with suppress(TimeoutError):
            return process.line(self._patience)
        process.close_input()
        closed = time.monotonic()
        line = process.line(self._timeout - self._patience)
        waited = time.monotonic() - closed
        # An answer right after the end of the input was held back for it. A later one may just have been slow.
        self._patience = 0 if waited < _PROMPTLY else min(1.5 * (self._patience + waited), self._timeout * 0.75)
        return line

    def _decoded(self, line: bytes, question: Question) -> Term | None:
        source = source_from(line.decode(errors="surrogateescape").strip(" \t\r"))
        data = load_json(source)
        if data is None:
            return None
        if question.step and encodes(data, question.step.term):
            return question.step.term
        term: Term = self._decoder.decode_from(source, data, [data], 0)
        return term

    def _failure(self, error: TargetError, process: Process, question: Question | None) -> TargetError:
        self._dismiss()
        error.question, error.complaints = question, process.complaints()
        return error


def _fate(process: Process) -> str:
    status = process.status(_TO_SAY_GOODBYE)
    if status is None:
        return "it closed its output without an answer"
    if status < 0:
        return f"signal {-status} ({signal.strsignal(-status)}) ended it before it answered"
    return f"it exited with status {status} before it answered"
