"""A derivation as proof trees in LaTeX. One too large for a page is cut into named trees that refer to each other."""

from collections import deque
from collections.abc import Iterator
from itertools import count

from clair_machine.base.recursion import Recursive, unwind
from clair_machine.checker.derivations import Assumption, Derivation
from clair_machine.programs.latex import document, escaped, math, typeset
from clair_machine.programs.proofs import Proof, Wording
from clair_machine.syntax.printing import Notation

# Widths are in characters of the small font.
_PAGE, _TERM, _TYPE, _REFERENCE, _GAP = 132, 46, 44, 4, 4
_LEVELS, _MOST_PREMISES = 16, 8

_MACROS = r"""
\setlength{\parindent}{0pt}
\newcommand{\tree}[2]{\par\bigbreak$#1$\par\nopagebreak\smallskip
  \adjustbox{max width=\linewidth, center}{\footnotesize#2}\par\nopagebreak\medskip}
\newcommand{\by}[1]{\scriptsize\textsf{#1}}
\newcommand{\note}[1]{{\footnotesize\leftskip=2em\hangindent=2em #1\par}}
"""


def proof_document(derivation: Derivation, notation: Notation, title: str) -> str:
    """A whole file for pdflatex. Contexts and arithmetic stand beneath each tree, to keep it narrow."""
    heading = rf"\section*{{{escaped(title)}}}" + f"\nThe type is ${math(derivation.type, notation)}$."
    return document("\n".join([_MACROS, heading, *_Setter(notation).trees(derivation)]), ("ebproof", "adjustbox"))


class _Setter:
    def __init__(self, notation: Notation) -> None:
        self._wording = Wording(notation)
        self._conclusions: dict[Proof, tuple[str, str]] = {}
        self._apart: set[Proof] = set()
        self._waiting: deque[tuple[int, Proof, int]] = deque()
        self._trees, self._contexts, self._remarks = count(1), count(1), count(1)
        self._notes: list[str] = []

    def trees(self, derivation: Derivation) -> Iterator[str]:
        root = self._wording.proof(derivation)
        unwind(self._measured(root))
        self._waiting.append((0, root, 0))
        while self._waiting:
            number, proof, context = self._waiting.popleft()
            self._notes = []
            lines = "\n".join(self._commands(proof, context))
            yield (
                rf"\tree{{{_name(number) if number else '{}'}}}{{\begin{{prooftree}}"
                + f"\n{lines}\n\\end{{prooftree}}}}"
            )
            yield from (rf"\note{{{note}}}" for note in self._notes)

    def _measured(self, proof: Proof) -> Recursive[tuple[int, int]]:
        """The width and height of the tree, once its largest premises are set apart until it fits on a page."""
        sizes = {}
        for premise in proof.premises:
            sizes[premise] = yield self._measured(premise)
        derivation = proof.derivation
        term = self._wording.fitted(proof.term, _TERM)
        typed = self._wording.typed(Assumption(derivation.type, derivation.grade), _TYPE)
        self._conclusions[proof] = term, typed
        label = len(derivation.rule) + 4
        above = sum(width + _GAP for width, _ in sizes.values()) - _GAP
        for premise, (width, height) in sorted(sizes.items(), key=lambda item: item[1], reverse=True):
            if above + label > _PAGE or height >= _LEVELS or len(sizes) > _MOST_PREMISES:
                self._apart.add(premise)
                above -= width - _REFERENCE
                sizes[premise] = _REFERENCE, 1
        return max(above, len(term) + len(typed) + 8) + label, 1 + max((h for _, h in sizes.values()), default=0)

    def _commands(self, proof: Proof, context: int) -> Iterator[str]:
        """ebproof takes the premises first. A tree has few levels, so this recursion is shallow."""
        if proof.assumed:
            context = self._extended(context, proof.assumed)
        references = []
        for premise in proof.premises:
            if premise not in self._apart:
                yield from self._commands(premise, context)
                continue
            self._waiting.append((next(self._trees), premise, context))
            references.append(_name(self._waiting[-1][0]))
            if len(proof.premises) <= _MOST_PREMISES:
                yield rf"\hypo{{{references[-1]}}}"
        premises = len(proof.premises)
        if premises > _MOST_PREMISES:
            premises = 1
            yield rf"\hypo{{{references[0]}\ \cdots\ {references[-1]}}}"
        term, typed = map(self._math, self._conclusions[proof])
        label = proof.derivation.rule + self._remark(proof.derivation)
        yield rf"\infer{{{premises}}}[\by{{{label}}}]{{{_context(context)}\vdash {term} : {typed}}}"

    def _extended(self, outer: int, assumed: list[tuple[str, Assumption]]) -> int:
        number = next(self._contexts)
        entries = [self._math(f"{name} : {self._wording.typed(entry, 2 * _TYPE)}") for name, entry in assumed]
        self._notes.append(rf"${_context(number)} = " + r",\ ".join([_context(outer)] * bool(outer) + entries) + "$")
        return number

    def _remark(self, derivation: Derivation) -> str:
        conditions = self._wording.side_conditions(derivation, _TYPE)
        if not conditions:
            return ""
        mark = f"({next(self._remarks)})"
        texts = [f"{label} ${self._math(text)}$" for label, text in conditions]
        self._notes += [f"{mark} " + ";\\quad\n".join(texts[at : at + 2]) for at in range(0, len(texts), 2)]
        return " " + mark

    def _math(self, text: str) -> str:
        return typeset(text, self._wording.notation)


def _name(tree: int) -> str:
    return rf"\mathcal{{D}}_{{{tree}}}"


def _context(number: int) -> str:
    return rf"\Gamma_{{{number}}}" if number else ""
