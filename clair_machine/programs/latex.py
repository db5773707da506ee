"""Terms and text as LaTeX that pdflatex compiles with its basic fonts.

Terms are set from their ML text, so a new construct needs nothing here. A character that those fonts lack is shown
as its JSON escape.
"""

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from clair_machine.base.marks import LANDED_END, LANDED_START, MARK_END, MARK_START
from clair_machine.base.strings import STRING
from clair_machine.calculus.nodes import Node
from clair_machine.syntax.display import display
from clair_machine.syntax.ml_printer import ML
from clair_machine.syntax.printing import Notation

_LONGEST_UNBROKEN = 24
_SOURCE_WIDTH = 100  # TeX refuses very long lines

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau "
    "upsilon varphi chi psi omega"
)
_SYMBOLS = {
    **{chr(code): name if name == "o" else "\\" + name for code, name in enumerate(_GREEK.split(), ord("α"))},
    **{"Γ": r"\Gamma", "Δ": r"\Delta", "Θ": r"\Theta", "Λ": r"\Lambda", "Ξ": r"\Xi", "Π": r"\Pi", "Σ": r"\Sigma"},
    **{"Φ": r"\Phi", "Ψ": r"\Psi", "Ω": r"\Omega", "×": r"\times", "−": "-", "·": r"\cdot", "⊕": r"\oplus"},
    **{"→": r"\to", "⟶": r"\longrightarrow", "⇒": r"\Rightarrow", "⊢": r"\vdash", "›": r"\rangle", "□": r"\Box"},
    **{"≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≈": r"\approx", "∈": r"\in", "∩": r"\cap", "∪": r"\cup"},
    **{"…": r"\ldots", "′": "{}'", "²": "{}^2", "°": r"{}^\circ", "⌊": r"\lfloor", "⌋": r"\rfloor", "±": r"\pm"},
    **{"₀": "{}_0", "₁": "{}_1", "₂": "{}_2", "ᵢ": "{}_i", "ₙ": "{}_n"},
}
_OPERATORS = {"=>": r"\Rightarrow", "<=": r"\leq", ">=": r"\geq", "!=": r"\neq", ":=": "{:}{=}", "|": "|", "*": "*"}
_LETTERS = {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O", "ı": "i"}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030a\u030c\u0327", "`'^~=u\"rvc", strict=True))
_ONLY_IN_TYPEWRITER = '\\{}_^~<>|"$'

_TOKEN = re.compile(
    rf"""(?P<string>{STRING}) | (?P<word>[^\W\dλ²₀-₂ᵢₙ](?:[^\W₀-₂ᵢₙ]|')*) | (?P<number>[0-9]+)
    | (?P<line>\n\ *) | (?P<space>\ +)
    | (?P<opening>(?<=\w)<) | (?P<closing>(?<=[\w\])>…])>) | (?P<other>=>|[<>!:]=|.)""",
    re.VERBOSE,
)
_FIXED = {
    "space": r"\allowbreak\ ",
    "opening": r"\langle ",
    "closing": r"\rangle ",
    MARK_START: r"\begingroup\color{blue!70!black}[\![",
    MARK_END: r"]\!]\endgroup ",
    LANDED_START: r"\begingroup\color{red!70!black}\langle ",
    LANDED_END: r"\rangle\endgroup ",
}


def math(node: Node, notation: Notation = ML, mark: Sequence[int] | None = None) -> str:
    """`node` for math mode, folded if it is huge. Between `$` signs it breaks across lines. A mark needs xcolor."""
    return typeset(display(node, mark, notation=notation), notation)


def typeset(text: str, notation: Notation = ML) -> str:
    """Text in ML style for math mode: a term, a type, a formula or a sum. Its lines and their indents are kept."""
    lines, unbroken = [""], 0
    for token in _TOKEN.finditer(text):
        for piece, width in _pieces(token, notation):
            unbroken = 0 if token.lastgroup in ("space", "line") else unbroken + width
            if unbroken > _LONGEST_UNBROKEN + 8:
                lines[-1] += r"\allowbreak "
                unbroken = width
            if lines[-1] and (token.lastgroup == "line" or len(lines[-1]) > _SOURCE_WIDTH):
                lines.append("")
            lines[-1] += piece
    return "\n".join(lines)


def _pieces(token: re.Match[str], notation: Notation) -> Iterator[tuple[str, int]]:
    """The LaTeX of a token in pieces between which a line may break, each with about its width in characters."""
    kind, text = token.lastgroup or "", token[0]
    if fixed := _FIXED.get(kind) or _FIXED.get(text):
        yield fixed, 1
    elif kind == "line":
        yield r"\newline" + (rf"\hspace*{{{(len(text) - 1) / 2:g}em}}" if text != "\n" else " "), 0
    elif symbol := kind == "other" and (_OPERATORS.get(text) or _SYMBOLS.get(text)):
        yield f"{{{symbol}}}", 1
    elif text in "()[]./":
        yield text, 1
    elif text in ",:;=+-<>@":  # braced, since the text brings its own spaces
        yield f"{{{text}}}", 1
    else:
        called = token.string[token.end() : token.end() + 1] in ("(", "<")
        built_in = text in notation.reserved or called or (text.istitle() and len(text) > 2)
        font = {"word": "sf" if built_in else "it", "number": "rm"}.get(kind, "tt")
        for run in _runs(_showable(text)):
            if kind == "number":
                yield run, len(run)
            elif run.isascii() and run.isalnum() and kind == "word":
                yield rf"\math{font}{{{run}}}", len(run)
            else:
                yield rf"\text{font}{{{_spelled(run, typewriter=font == 'tt')}}}", len(run)


def escaped(text: str) -> str:
    """`text` for text mode, where it stays text. Even a very long word breaks across lines."""
    words = ["\\allowbreak{}%\n".join(map(_spelled, _runs(word))) for word in _showable(text).split(" ")]
    return "".join(word + ("\n" if word and at % 12 == 0 else " ") for at, word in enumerate(words, 1))[:-1]


def _runs(text: str) -> list[str]:
    """Pieces short enough for any line, which end at a space where they can."""
    most = _LONGEST_UNBROKEN
    return re.findall(rf".{{1,{most}}}$|.{{1,{most - 1}}} |.{{{most}}}", text)


def _showable(text: str) -> str:
    def shown(found: re.Match[str]) -> str:
        known = found[0] in _SYMBOLS or found[0] in _LETTERS or _accented(found[0])
        return found[0] if known else json.dumps(found[0])[1:-1].replace("\x7f", r"\u007f")

    return re.sub("[^ -~]", shown, text)


def _accented(character: str) -> str | None:
    parts = unicodedata.normalize("NFD", character)
    letter, accent = parts[0], parts[1:]
    if not (letter.isascii() and letter.isalpha() and accent in _ACCENTS):
        return None
    return "\\" + _ACCENTS[accent] + "{" + (r"\i" if letter == "i" else letter) + "}"


def _spelled(showable: str, *, typewriter: bool = False) -> str:
    def spell(found: re.Match[str]) -> str:
        character = found[0]
        if character in _ONLY_IN_TYPEWRITER:
            code = rf"\symbol{{{ord(character)}}}"
            return code if typewriter else rf"\texttt{{{code}}}"
        if character in "#%& ":
            return "\\" + character
        if character in _SYMBOLS:
            return rf"\ensuremath{{{{{_SYMBOLS[character]}}}}}"
        if character in _LETTERS:
            return rf"\{_LETTERS[character]}{{}}"
        return _accented(character) or f"{{{character}}}"  # braces keep it out of ligatures and optional arguments

    return re.sub(r"[^A-Za-z0-9 .,:;!?()/+=@'-]|(?<=[-',])[-',]|(?<=[ .:!?,;]) |^ ", spell, showable)


def document(body: str, packages: Iterable[str] = ()) -> str:
    """A whole file around `body`, with amsmath, amssymb, xcolor and `packages`."""
    used = ", ".join(("amsmath", "amssymb", "xcolor", *packages))
    preamble = [r"\documentclass{article}", r"\usepackage[margin=2cm]{geometry}", rf"\usepackage{{{used}}}"]
    return "\n".join([*preamble, r"\begin{document}", r"\raggedright", body.strip("\n"), r"\end{document}", ""])
