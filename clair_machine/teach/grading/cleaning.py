"""Removes from an answer what is no part of the work: comments, headings, and a word processor's characters."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from typing import NamedTuple

from clair_machine.base.errors import Origin, Source
from clair_machine.base.strings import STRING
from clair_machine.seam.findings import Code
from clair_machine.syntax.scanning import without_comments
from clair_machine.teach.grading.notes import ON_AN_ARROW, is_ending

_UNGRADED_COMMENT = Code("ungraded-comment", "A comment looks like work, and is not graded.")

# `-->` and `--beta-->` are arrows, although they open a comment in a program. So is what follows in `a; -> b`.
_COMMENT = rf"(?<!-)--(?!-*+(?:\*?>|{ON_AN_ARROW}-++>)).*|(?<=\S);(?= *[-=→])|;.*|//.*|(?<=[ \t])# .*"
_SPECIAL = re.compile(rf'{STRING}?|{_COMMENT}|(?P<string>[“„”«][^"“„”«»\n]*+["”“»])|(?P<other>[^\x00-\x7f])')
_LINE_BREAK = re.compile(rf"{STRING}|(?P<break>\r\n?|[\v\f\x85\u2028\u2029])")
_BROKEN_ARROW = re.compile(r"-- +(?:>|[\w-]+ +-+>)")
_PLAIN = {
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict.fromkeys("Λ\uf06c", "λ"),  # the private ones are what Word's Symbol and Wingdings fonts store
    **dict.fromkeys("\uf0e0\uf0ae", "→"),
    **dict.fromkeys("\uf0e8\uf0de", "⇒"),
    **dict.fromkeys("\uf0b7\uf0a7", "•"),
    **dict.fromkeys("‘’′", "'"),
    **dict.fromkeys("×∗", "*"),
    **dict.fromkeys("⟦⟧‹›", " "),  # the stepper's marks
    **{"\uf062": "β", "≤": "<=", "≥": ">=", "≠": "!=", "÷": "/", "\u00ad": "", "\ufe0f": ""},
}
_COMPATIBLE = re.compile("[\U0001d400-\U0001d7ff\ufb00-\ufb06\uff01-\uff5eℎ…\u00a0\u2000-\u200a\u202f]")
_AFTER_DASH = re.compile(r" +([^\W\dλ][\w']+)(?!.*[>→⟶⇒])")
_BINDING = re.compile(r"(?:[λ\\|]|\b(?:fun|let|with|inl|inr)\b|#free\b)([\w' :]*+)(?![)\]])")
_PATTERN = re.compile(
    r"#free\b.*|\([\w' ]++:(?= *[A-Z(])|(?:\bin[lr] *+\([\w']++\)|(?<![\w'])[\w']++ *+:: *+[\w']++\)?) *+(?=[-=]>|[→⇒])"
)
_RULED_LINE = re.compile(r"^[ \t]*+[=_*~]{3,}+[ \t]*+$", re.MULTILINE)
_DIRECTIVE = re.compile(r"\s*(?:#semantics\b[^\S\n]*[\w-]*|(?P<other>#free\b.*))")

_NUMBERING = re.compile(r"^(?:#+ |\d+[.)] )?[\s*_]*")
_ASIDE = re.compile(r"(?<=\d)\([a-z]+\)| \(\d+ (?:points?|marks?|pts)\b[\w ,]*\)|<\S+@\S+>|λ[- ][Cc]alculus")
_TERM_SIGNS = re.compile(
    r'[\\λ="{}\[\]+*<>|→⟶⇒]|::|Expr\.|\bin[lr]@|\w\(|\([^)]*[,(]|\d\s+[-/%]\s+\d|^(?i:step|line)\s*\d'
)
_TITLE = re.compile(r"(?i:exercise|homework|question|problem|task|name|student|assignment|hw|ex|q)(?![^\W\d])")
_ANSWER = re.compile(r"(?i:(?:final )?(?:answer|result)) *: *(?:-?\d+|(?i:true|false))\.?")
_NAME = re.compile(r"[^\W\d]{2,}(?:[ '-][^\W\d]+)+|[\w.-]+@[\w.-]+")
_DATE_OR_ID = re.compile(r"\d{5,}|\d{1,4}([-/.])\d\d?\1\d{1,4}|\d\d? [A-Z]\w+ \d{4}")
_LONGEST_HEADING = 300


class Cleaned(NamedTuple):
    source: Source
    """The work alone, each line where it was."""
    headings: list[str]
    declarations: str
    """Directives other than `#semantics`. They hold for every term of the answer."""


def bound_names(text: str) -> set[str]:
    """The words that may be variables of `text`, and a few more."""
    return {word for names in _BINDING.findall(text) + _PATTERN.findall(text) for word in re.findall(r"[\w']+", names)}


def without_remarks(source: Source, keywords: Collection[str], strings: Iterable[str] = ()) -> Source:
    """`source` in plain characters, with spaces for its comments.

    A string keeps its contents, unless a word processor made it of one of `strings`, or of one in straight quotes.
    """
    text = _with_plain_breaks(source.text)
    typed = {*strings, *(string[1:-1] for string in re.findall(STRING, text))}
    text = _SPECIAL.sub(lambda found: found[0] if found[0] in "–—" else _plain(found, typed), text)
    known = bound_names(text) | set(keywords)

    def dash(found: re.Match[str]) -> str:
        """A word processor makes a dash of both `-` and `--`. Before a word that no term can hold, it was `--`."""
        if not found["other"]:
            return found[0]
        word = _AFTER_DASH.match(text, found.end(), found.end() + _LONGEST_HEADING) if found[0] in "–—" else None
        return "--" if word and word[1] not in known else _plain(found)

    source = source._replace(text=_SPECIAL.sub(dash, text))
    for found in _SPECIAL.finditer(source.text):
        if re.match(r"--[\d(]", found[0]) and source.text[found.start() - 1 : found.start()].strip():
            place = Origin(source, found.start(), found.end())
            _UNGRADED_COMMENT.report(
                "this is a comment, and is not graded", place, "to subtract a negative number, write `- -`"
            )
    if hiding := next((found for found in _SPECIAL.finditer(source.text) if _may_be_work(found[0], known)), None):
        place = Origin(source, hiding.start(), hiding.end())
        _UNGRADED_COMMENT.report(
            "this is a comment, and is not graded", place, "a step follows `->`, or stands on a line of its own"
        )
    bare = without_comments(source, rf"{STRING}?|{_COMMENT}|/-|```\w*|`|[\u200b\u2060\ufeff]")
    return source._replace(text=_RULED_LINE.sub("", "\n".join(_by_line(bare, source.text))))


def _with_plain_breaks(text: str) -> str:
    return _LINE_BREAK.sub(lambda found: "\n" if found["break"] else found[0], text)


def _may_be_work(comment: str, known: Collection[str]) -> bool:
    """Whether a comment looks like a step: after an arrow with a space in it, or with no prose, as in `a; b`."""
    if not comment.startswith((";", "//", "# ")):
        return bool(_BROKEN_ARROW.match(comment))
    bare = re.sub(STRING, "0", comment)
    words = re.findall(r"(?<![\w'])[a-z][\w']*|(?<![:@\w])(?<![:>*+] )[A-Z]\w*", bare)
    return bool(re.search(r"[\w(]", bare)) and all(word in known for word in words) and (words > [] or bare.isascii())


def _by_line(bare: str, text: str) -> list[str]:
    """`bare` cut where `text` has its line breaks, which a block comment has blanked."""
    lines, start = [], 0
    for line in text.split("\n"):
        lines.append(bare[start : start + len(line)])
        start += len(line) + 1
    return lines


def _plain(found: re.Match[str], typed: Collection[str] = ()) -> str:
    if found["string"]:
        contents = found[0][1:-1]
        plain = "".join(map(_plain_character, contents))
        return f'"{plain if plain in typed and contents not in typed else contents}"'
    return _plain_character(found[0]) if found["other"] else found[0]


def _plain_character(character: str) -> str:
    character = unicodedata.normalize("NFKC", character) if _COMPATIBLE.match(character) else character
    return _PLAIN.get(character, character)


def semantics_line(source: Source) -> Source | None:
    """The `#semantics` directive, which may stand below a heading."""
    found = re.search(r"^[^\S\n]*+#semantics\b[^\S\n]*[\w-]*", source.text, re.MULTILINE)
    return found and Source(found[0], source.name, Origin(source, found.start()).line)


def without_top(source: Source, written: str, keywords: Collection[str], free: Collection[str] = ()) -> Cleaned:
    """Takes the directives and headings from the top of a text that has no comments. `free` names begin no heading.

    A heading is given as it was `written`, since what looks like a comment in it may be the student's name.
    """
    lines, written_lines = source.text.split("\n"), _with_plain_breaks(written).split("\n")
    headings, declarations = [], ""
    is_titled = any(_is_heading(line.strip(), keywords) for line in [line for line in lines if line.strip()][:3])
    for number, line in enumerate(lines):
        if directive := _DIRECTIVE.match(line):
            declarations += f"{directive['other']}\n" if directive["other"] else ""
            line = lines[number] = " " * directive.end() + line[directive.end() :]
        if not (words := line.strip()):
            continue
        if words.split()[0] in (*free, *declarations.split()):
            break
        if not (_is_heading(words, keywords) or (is_titled and _DATE_OR_ID.fullmatch(words))):
            break
        headings.append(words if directive else written_lines[number].strip())
        lines[number] = ""
    return Cleaned(source._replace(text="\n".join(lines)), headings, declarations)


def _is_heading(line: str, keywords: Collection[str]) -> bool:
    """Whether a line is prose. A program with a slip in it must not pass for that, or step 1 would go unchecked."""
    if len(line) > _LONGEST_HEADING or _ANSWER.fullmatch(line) or is_ending(line):
        return False
    line = _ASIDE.sub("", _NUMBERING.sub("", line)).rstrip("*_")
    if not line[:1].isalpha() or _TERM_SIGNS.search(line):
        return False
    _, colon, rest = line.partition(":")
    if colon and (set(rest.split()[:1]) & set(keywords) or re.fullmatch(r"\s*-?\d+[-/%]\d+", rest)):
        return False
    first, *others = line.split()
    if first.lower() in keywords and not (others and others[0].istitle() and others[0].lower() not in keywords):
        return False
    return not first[0].islower() or bool(colon or _TITLE.match(line) or (line.islower() and _NAME.fullmatch(line)))
