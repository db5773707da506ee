"""A whole reduction as a LaTeX document."""

from textwrap import dedent

from clair_machine.base.limits import current_limits, over_limit
from clair_machine.base.marks import LANDED_START
from clair_machine.base.runs import Result
from clair_machine.programs.language import semantics_of
from clair_machine.programs.latex import document, escaped, typeset
from clair_machine.seam.endings import account_of
from clair_machine.seam.language import Program
from clair_machine.seam.options import View
from clair_machine.teach.strides import Pace
from clair_machine.teach.walkthrough import Walkthrough

_COLUMNS = 92

_MACROS = r"""
\setlength{\parindent}{0pt}
\newcommand{\term}[1]{{\leftskip=2em\lineskiplimit=-1pt\baselineskip=14pt $#1$\par}}
\newcommand{\step}[3]{\nopagebreak\medskip$\downarrow$\enspace\textbf{#1}\enspace\textsf{#2}\qquad$#3{}$\par
  \filbreak\medskip}
\newcommand{\explain}[3]{\textsf{\textbf{#1}}\qquad$#2$\par\nopagebreak{\leftskip=2em #3\par}\medskip}
"""


def handout(
    program: Program, fuel: int, indices: bool, pace: Pace | None = None, *, expand: bool = False
) -> tuple[str, Result]:
    """The document and how the run ended. It has each term with its redex marked, and then the rules that it names."""
    language, notation = program.language, semantics_of(program.language, "a handout").notation
    walkthrough = Walkthrough(program, fuel, View(_COLUMNS, indices=indices), pace, expand=expand)

    def shown(text: str) -> str:
        return rf"\term{{{typeset(dedent(text), notation)}}}"

    lines: list[str] = []
    named: dict[str, None] = {}
    room, has_landings = current_limits().output, False
    for stride, term, notes, definitions in walkthrough:
        title, beside = escaped(stride.title), typeset(", ".join(notes), notation)
        if not stride.is_one_step or (stride.defined and not (expand or indices)):  # these notes are words
            title, beside = rf"{title}\qquad\textrm{{{escaped(', '.join(notes))}}}", ""
        passage = [shown(term)] if term else []
        passage.append(rf"\step{{{stride.numbers.replace('–', '--')}}}{{{title}}}{{{beside}}}")
        passage += [shown(walkthrough.narrator.definition(defined)) + r"\medskip" for defined in definitions]
        lines += passage
        named |= dict.fromkeys(() if stride.hidden else stride.rules)
        has_landings |= LANDED_START in term
        if (room := room - sum(map(len, passage))) < 0:
            raise over_limit("output", "this handout")
    result, loop = walkthrough.result, walkthrough.loop
    ending = account_of(result, language.teaching.obstacle, language.traits.wording.finished)
    last = walkthrough.narrator.term(result.term, ending.obstacle and ending.obstacle.focus, walkthrough.arrival)
    sentence = loop.sentence(language.traits.wording.noun) if loop else ending.sentence
    lines += [shown(last), rf"\nopagebreak\medskip {escaped(sentence)}\par"]
    if named:
        lines.append(r"\subsection*{The rules}")
    for used in (language.rules[name] for name in named):
        formula = typeset(used.formula, notation)
        lines.append(rf"\explain{{{escaped(used.name)}}}{{{formula}}}{{{escaped(used.explanation)}}}")
    opening = _opening(program, has_landings or LANDED_START in last)
    return document("\n".join([_MACROS, *opening, *lines])), result


def _opening(program: Program, has_landings: bool) -> list[str]:
    name, caveat = rf"\textsf{{{program.language.name}}}", program.language.teaching.caveat
    order = (
        rf"The terms of the {name} semantics, under \textbf{{{caveat}}}." if caveat else f"Under the {name} semantics."
    )
    landings = r", and what a step has just put in stands in $\langle\ \rangle$" * has_landings
    return [
        rf"\section*{{{escaped(program.name)}}}",
        rf"{order} The next redex stands in $[\![\ ]\!]${landings}.\par\bigskip",
    ]
