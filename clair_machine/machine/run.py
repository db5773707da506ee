"""An environment machine that takes the same steps as `step`, each in about constant time.

`step` searches from the root and substitutes at once. This machine keeps its place and substitutes late. Its
state is a term in focus, the environment of that term, and a stack of frames: the terms around the focus, each
with the operands that are finished. So the stack is the context of the next redex.

It goes down to an operand that cannot step, then up, handing that operand to the top frame. A frame with all its
operands calls its arm, the same function that `step` calls. If no rule fits, the frame is itself a finished,
stuck operand. Only `beta` and `letBeta` are restated here, since most steps are one of the two.
"""

from collections.abc import Iterator
from typing import TypeAlias

from clair_machine.calculus.arms import Arm, Arms
from clair_machine.calculus.runs import Run
from clair_machine.calculus.terms import App, Lam, Let, Term, Var
from clair_machine.errors import ClairError
from clair_machine.machine.environments import EMPTY, Closure, Env, closed_over, extended, lookup, read_back, suspended

Frame: TypeAlias = tuple[Term, Env, Arm, tuple[Term, ...], list[Term]]
"""A term, its environment, its arm, its operands, and what the first of those have become."""


class MachineRun(Run):
    def __init__(self, term: Term, arms: Arms, fuel: int) -> None:
        super().__init__(term, arms, fuel)
        self._stack: list[Frame] = []
        self._focus: tuple[Term, Env] = (term, EMPTY)
        self.operands: list[Term] = []
        """The operands of the latest redex. Closures may lie inside them."""

    def _reductions(self) -> Iterator[str]:
        arms, stack = self.arms, self._stack
        term, env = self._focus
        while True:
            # Down, to an operand that cannot step.
            if type(term) is Var:
                finished = lookup(env, term) if term.index or env is EMPTY else env[0]
            elif term.is_value:
                finished = closed_over(term, env) if term.reach else term
            elif arm := arms.get(type(term)):
                operands = arm.operands(term)
                stack.append((term, env, arm, operands, []))
                term = operands[0]
                continue
            elif type(term) is Closure:
                env, term = term.env, term.term
                continue
            else:
                finished = closed_over(term, env)

            # Up, to a frame that has another operand or a rule that fits.
            while stack:
                parent, env, arm, operands, done = frame = stack[-1]
                done.append(finished)
                if not finished.is_value and arm.waits_for_values:
                    finished = _rebuilt(stack.pop())
                    continue
                if len(done) < len(operands):
                    term = operands[len(done)]
                    break
                stack.pop()
                if type(parent) is Let and finished.is_value:
                    rule, term, env = "letBeta", parent.body, extended(env, finished)
                elif type(parent) is App and finished.is_value and type(function := done[0]) is Lam:
                    rule, term, env = "beta", function.body, EMPTY
                    if type(term) is Closure:
                        env, term = term.env, term.term
                    env = extended(env, finished)
                else:
                    try:
                        contraction = arm.fire(*parent.labels(), *_subterms(frame))
                    except ClairError as error:
                        error.origin, self._focus = parent.origin, (_rebuilt(frame), EMPTY)
                        raise
                    if contraction is None:
                        finished = _rebuilt(frame)
                        continue
                    (rule, term), env = contraction, EMPTY
                self._focus, self.operands = (term, env), done
                yield rule
                break
            else:
                self._focus = (finished, EMPTY)
                return

    def term(self) -> Term:
        term = suspended(*self._focus)
        for parent, env, arm, operands, done in reversed(self._stack):
            term = _rebuilt((parent, env, arm, operands, [*done, term]))
        return read_back(term)

    def context(self) -> tuple[str, ...]:
        return tuple([arm.context(len(done)) for _, _, arm, _, done in self._stack])


def _subterms(frame: Frame) -> list[Term]:
    """The finished operands of a frame, then its other subterms as closures."""
    parent, env, _, _, done = frame
    waiting = parent.subterms()[len(done) :]
    return done + [suspended(subterm, env) for subterm in waiting] if waiting else done


def _rebuilt(frame: Frame) -> Term:
    return frame[0].with_subterms(_subterms(frame))
