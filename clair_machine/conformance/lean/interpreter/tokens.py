"""Cuts any Lean text into tokens. Whether we can interpret them is asked later, and only of those that are needed."""

import re
from typing import NamedTuple

from clair_machine.base.comments import end_of_comment
from clair_machine.base.errors import ClairError, Origin, Source, clipped

_LETTER = "A-Za-z_α-κμ-ωΑ-ΟΡΤ-Ωϊ-ϻἀ-\u1ffe℀-⅏\U0001d49c-\U0001d59f"
_WORD = rf"(?:[{_LETTER}][{_LETTER}0-9'!?₀-₉ₐ-ₜᵢ-ᵪⱼ]*|«[^»\n]*»)"
_TOKEN = re.compile(
    rf"""(?P<space>[ \n]+|--.*)
    |(?P<comment>/-)
    |(?P<interpolation>[smf]!")
    |(?P<other>r(?P<hashes>\#*)"(?s:.*?)"(?P=hashes)|'(?:[^'\\\n]|\\[^\n][0-9a-fA-F]{{0,4}})')
    |(?P<string>"(?s:[^"\\]|\\.)*+")
    |(?P<name>{_WORD}(?:\.{_WORD})*)
    |(?P<number>(?<=\.)[0-9]+|[0-9]+(?:\.[0-9]+)?)
    |(?P<symbol>(?m:^)\#[a-z_]+|<[|$&*]>|>>=|=<<|>=>|<=<|\|>\.|:=|=>|->|<-|<=|>=|==|!=|&&|\|\||\+\+|::|<\||\|>|<\*|\*>
        |/\\|\\/|\.\.|@\[|⁻¹|[⌋⌉]₊|[^"])""",
    re.VERBOSE,
)
_INTERPOLATED_TEXT = re.compile(r'(?s:[^"\\{]|\\.)*+(?=["{])')
_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|\n *|.)")
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "\\": "\\", '"': '"', "'": "'"}

DECLARATIONS = {"def", "abbrev", "inductive", "instance", "theorem", "lemma", "example", "axiom", "opaque"}
DECLARATIONS |= {"structure", "class", "irreducible_def", "alias"}
NOTATIONS = {"notation", "notation3", "infix", "infixl", "infixr", "prefix", "postfix", "syntax", "macro", "elab"}
MODIFIERS = {"@[", "private", "protected", "partial", "noncomputable", "unsafe", "nonrec", "local", "scoped"}
COMMANDS = DECLARATIONS | NOTATIONS | {"macro_rules", "elab_rules", "declare_syntax_cat", "attribute", "set_option"}
METAPROGRAMS = {"run_cmd", "run_elab", "run_meta", "initialize"}
COMMANDS |= METAPROGRAMS | {"seal", "unseal"}
COMMANDS |= {"import", "namespace", "section", "mutual", "end", "open", "export", "variable", "universe"}
_KEYWORDS = COMMANDS | MODIFIERS | {"match", "with", "if", "then", "else", "let", "fun", "in", "where", "deriving"}
_KEYWORDS |= {"do", "by", "have", "show", "from", "at", "return", "for", "sorry", "matches", "Type", "Prop", "_"}
_KEYWORDS |= {"termination_by", "decreasing_by", "hiding", "renaming", "bif", "unless", "mut", "extends", "try"}
_KEYWORDS |= {"while", "repeat", "break", "continue", "nomatch"}

OPENING, CLOSING = {"(", "[", "{", "⟨", "@["}, {")", "]", "}", "⟩"}


class Token(NamedTuple):
    kind: str
    """`name`, `number`, `string`, `text` (between an interpolation's braces), `other`, or else the token itself."""
    text: str
    origin: Origin
    column: int


def unsupported(what: str, origin: Origin) -> ClairError:
    hint = "`clair lean driver` writes a program for Lean itself to run"
    return ClairError(f"{what} is outside the part of Lean that is interpreted", origin, hint)


def unexpected(token: Token, wanted: str = "") -> ClairError:
    if token.kind == "":
        return ClairError(f"this declaration ends too soon: expected {wanted or 'more'}", token.origin)
    if token.text.isspace():
        return ClairError("Lean takes no tab or no-break space here", token.origin, "put plain spaces in its place")
    return unsupported(f"`{clipped(token.text)}`" + (f" in place of {wanted}" if wanted else " here"), token.origin)


def tokens_of(source: Source) -> list[Token]:
    text, at = source.text, 0
    tokens: list[Token] = []
    braces: list[bool] = []  # for each open brace, whether it interrupts a string
    in_string = False
    while at < len(text):
        start = at
        found = (_INTERPOLATED_TEXT if in_string else _TOKEN).match(text, at)
        if found is None:
            raise ClairError("this string is never closed", Origin(source, at))
        kind, at = found.lastgroup or "text", found.end()
        if kind == "comment":
            end = end_of_comment(text, start, "/-", "-/")
            if end is None:
                raise ClairError("this comment is never closed", Origin(source, start, at))
            at = end
        if kind in ("space", "comment"):
            continue
        word = found[0]
        if in_string:  # the token ends with the `{` or the `"` that ends the text
            word, at, in_string = word + text[at], at + 1, False
            braces += [True] * word.endswith("{")
        elif kind == "interpolation":
            kind, in_string = word, True
        elif kind == "symbol" or word in _KEYWORDS:
            kind = word
            if word == "{":
                braces.append(False)
            elif word == "}" and braces and braces.pop():
                in_string = True
                continue
        elif kind == "name":
            word = word.replace("«", "").replace("»", "")
        if kind == "#exit":
            break
        origin = Origin(source, start, at)
        tokens.append(Token(kind, word, origin, origin.column))
    return tokens


def unescaped(token: Token, spelling: str) -> Token:
    """The token with the text that a string's `spelling` stands for."""

    def character(escape: re.Match[str]) -> str:
        code = escape[1]
        if code[0] == "\n":
            return ""
        if code in _ESCAPED or (code == "{" and token.kind == "text"):
            return _ESCAPED.get(code, code)
        if len(code) == 1 or 0xD800 <= int(code[1:], 16) <= 0xDFFF:
            raise unexpected(token._replace(text=escape[0]), "an escape")
        return chr(int(code[1:], 16))

    return token._replace(text=_ESCAPE.sub(character, spelling))
