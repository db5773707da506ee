"""Terms, steps and reductions as HTML for Jupyter: no script, and colours that suit light and dark themes."""

from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING, overload

from clair_machine.base.marks import with_marks
from clair_machine.base.phrases import counted
from clair_machine.base.runs import DEFAULT_FUEL, Result
from clair_machine.calculus.arms import Step
from clair_machine.calculus.nodes import Node
from clair_machine.calculus.runs import ReferenceRun
from clair_machine.calculus.terms import Path, Term
from clair_machine.programs.directives import DEFAULT, Mark, mark_of, marked, marked_result, marked_step
from clair_machine.programs.library import choose, refuse_foreign
from clair_machine.programs.reading import TermProgram, semantics_named
from clair_machine.programs.semantics import Semantics
from clair_machine.seam.endings import account_of
from clair_machine.seam.narration import rule_in_context
from clair_machine.seam.options import World
from clair_machine.syntax.display import display
from clair_machine.syntax.printing import Notation

if TYPE_CHECKING:
    from clair_machine.teach.cell import CellStepper

_COLUMNS = 80
_FIRST_STEPS, _LAST_STEPS = 40, 10

_REDEX = "background:rgba(255,190,0,.28);border-bottom:2px dashed #c98a00"
_RESULT = "background:rgba(40,190,90,.22);border-bottom:2px solid #2a9d50"
_CULPRIT = "background:rgba(255,70,60,.22);border-bottom:3px double #d9453b"


def html_of(shown: Node | Step | Result) -> str:
    """The HTML that Jupyter displays, in the notation of the semantics that the term came from."""
    notation = semantics_named(mark_of(shown if isinstance(shown, Node) else shown.term).semantics).notation
    if isinstance(shown, Step):
        redex, after = _term(shown.redex, notation, (), _REDEX), _term(shown.term, notation, shown.path, _RESULT)
        return _block(redex, _rule(shown), after)
    if isinstance(shown, Result):
        return _block(_term(shown.term, notation), _note(escape(account_of(shown, None).sentence)))
    return _block(_term(shown, notation))


class Reduction(Sequence[Step]):
    """The steps of a run, with its `start` term and its `result`."""

    def __init__(self, term: Term, semantics: Semantics, fuel: int, mark: Mark = DEFAULT) -> None:
        run = ReferenceRun(term, semantics.arms, fuel)
        self._semantics, self._fuel = semantics, fuel
        self._steps = tuple(marked_step(run.latest, mark) for _ in run)
        self.start = marked(term, mark)
        self.result = marked_result(run.finish(), mark)

    def __len__(self) -> int:
        return len(self._steps)

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | Sequence[Step]:
        return self._steps[index]

    def __repr__(self) -> str:
        return f"<Reduction: {self.result.outcome} after {counted(len(self), 'step')}>"

    def stepper(self) -> "CellStepper":
        """The same run, which Jupyter displays one step at a time, with buttons."""
        from clair_machine.programs.language import behind_seam
        from clair_machine.teach.cell import CellStepper

        return CellStepper(behind_seam(TermProgram(self.start, self._semantics)), self._fuel)

    def _repr_html_(self) -> str:
        """Each term with its redex marked. The middle of a long run is left out."""
        numbers = range(len(self))
        left_out = numbers[_FIRST_STEPS:-_LAST_STEPS]
        parts = [self._step(at) for at in numbers[:_FIRST_STEPS]]
        if left_out:
            parts.append(_note(f"⋮ {counted(len(left_out), 'step')} not shown"))
        parts += [self._step(at) for at in numbers[_FIRST_STEPS + len(left_out) :]]
        ending = account_of(self.result, self._semantics.obstacle)
        last = _term(self.result.term, self._semantics.notation, ending.obstacle and ending.obstacle.path, _CULPRIT)
        return _block(*parts, last, _note(escape(ending.sentence)))

    def _step(self, at: int) -> str:
        step, before = self[at], self[at - 1].term if at else self.start
        rule = self._semantics.rules[step.rule]
        term = _term(before, self._semantics.notation, step.path, _REDEX)
        return term + _rule(step, f"{at + 1}.", rule.arithmetic(step.redex, step.result) or "", rule.formula)


def _term(node: Node, notation: Notation, path: Path | None = None, style: str = "") -> str:
    text = escape(display(node, path, width=_COLUMNS, notation=notation))
    markup = with_marks(text, f'<mark style="color:inherit;padding:0;{style}">', "</mark>")
    return f'<pre style="margin:0;line-height:1.5;white-space:pre-wrap">{markup}</pre>'


def _rule(step: Step, number: str = "", arithmetic: str = "", formula: str = "") -> str:
    heading = escape(rule_in_context(step.rule, step.context))
    return _note(f'↓ {number} <b title="{escape(formula)}">{heading}</b>&#8195;{escape(arithmetic)}')


def _note(markup: str) -> str:
    return f'<div style="margin:.4em 0 .4em 1em">{markup}</div>'


def _block(*parts: str) -> str:
    # The classes keep MathJax from reading a `$` in a user's string as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore" style="text-align:left">{"".join(parts)}</div>'


def reduction(
    term: Term, fuel: int = DEFAULT_FUEL, *, semantics: str | None = None, world: World | None = None
) -> Reduction:
    """Every step of a run, as a sequence that also has the `result`. Jupyter shows it as a reduction."""
    chosen, mark = choose(term, semantics, world)
    refuse_foreign(term, chosen)
    return Reduction(term, chosen, fuel, mark)
